// Step 4: the programs are made from the nest, and played. Also the page for a program from elsewhere.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { Player } from "../../../report/viewer/player.js";
import { choice, filePicker, valueOf } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { upload } from "../server/api.js";
import { isEdited, toolpathPage } from "../toolpath/page.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {{folder: string, progress: import("../cut/confirming.js").Progress | null, trouble: unknown, layout: {parts: import("../../../report/viewer/plate.js").Part[], sheets: Sheet[], process: string, sheets_before?: number, digests?: Record<string, string>}}} Programs */

/** The page for edits by hand, as a step. */
const TOOLPATH = "dry-run/toolpath";

/**
 * The job's programs, which are made first if the nest is newer. If they cannot be, the page says why.
 * @param {HTMLElement} page
 * @param {Job} job
 * @returns {Promise<{nests: Programs[], warnings: import("../messages/messages.js").Diagnostic[]} | null>}
 */
export async function programsOf(page, job) {
  const say = (/** @type {(HTMLElement | false)[]} */ ...what) =>
    fill(
      page,
      h("div", { class: "page" }, h("section", { class: "narrow card" }, what)),
    );
  let hasEdits = false;
  try {
    const saved = await job.call("GET", "draft");
    hasEdits = Boolean(saved && !saved.is_stale && isEdited(saved.draft.nests));
    const isDue = saved && (!saved.draft.posted || saved.is_stale);
    let nests = isDue ? [] : await job.call("GET", "programs");
    const { diagnostics = [], posting_diagnostics = [] } = saved?.draft ?? {};
    if (nests.length)
      return { nests, warnings: [...diagnostics, ...posting_diagnostics] };
    say(h("h2", {}, "Making and checking the programs…"), h("progress"));
    const warnings = await job.write("POST", "programs");
    nests = await job.call("GET", "programs");
    return { nests, warnings: [...diagnostics, ...warnings] };
  } catch (error) {
    const fault = trouble(error);
    const hasRuns = job.saving.standing.runs > 0;
    say(
      fault,
      h(
        "div",
        { class: "row" },
        !fault.querySelector(".remedy") &&
          button("Go to the nest", () => job.go("nest"), { class: "primary" }),
        hasRuns && button("See the earlier runs", () => job.go("runs")),
        hasEdits && button("Edit the toolpath", () => job.go(TOOLPATH)),
      ),
    );
    return null;
  }
}

/** @param {Programs} nest @param {Sheet} sheet */
export function titleOf({ folder, layout }, sheet) {
  const number = layout.sheets.indexOf(sheet) + 1;
  const own = `${number} of ${layout.sheets.length}`;
  const material = folder.split("/")[1];
  // The nest counts all the job's sheets, and the papers those of one material.
  const inJob = (layout.sheets_before ?? 0) + number;
  return [
    material ? `Sheet ${inJob}: ${material}, ${own}` : `Sheet ${own}`,
    sheet.repeat > 1 && `cut ${sheet.repeat} times`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** In the order of running. Where each bit has its own, `step` says which that is. @param {Sheet} sheet */
export function programsOn({ program, tool_programs = [] }) {
  if (tool_programs.length < 2)
    return program ? [{ name: program, step: "" }] : [];
  return tool_programs.map(({ name, tool }, i) => ({
    name,
    step: `, step ${i + 1} with T${tool}`,
  }));
}

/**
 * Has a player show what it showed before, and keeps that up to date.
 * @param {Player} player @param {Job} job @param {{sheet: number, step: number}} program
 */
function keepPosition(player, job, { sheet, step }) {
  const { stage, program, listing } = player;
  const kept = job.view.dryRun;
  if (kept?.sheet === sheet && kept.step === step) {
    // The lines of a program that was made again may have moved.
    const line = kept.seconds === program.seconds ? kept.line : undefined;
    if (kept.time < kept.seconds || line) player.seek(kept.time, line);
    stage.view = kept.view;
  }
  const keep = () => {
    const position = { time: player.time, line: listing.current };
    const { seconds } = program;
    job.view.dryRun = { sheet, step, seconds, ...position, view: stage.view };
    job.keepView();
  };
  const draw = stage.onDraw;
  stage.onDraw = (pen) => {
    draw(pen);
    if (player.element.isConnected) keep();
  };
  keep();
}

/** Each with the place of its sheet among all the job's, and its own among that sheet's. @param {Programs[]} nests */
function allPrograms(nests) {
  const sheets = nests.flatMap((nest) =>
    nest.layout.sheets.map((sheet) => ({ nest, sheet })),
  );
  return sheets.flatMap(({ nest, sheet }, index) =>
    programsOn(sheet).map(({ name, step }, i) => ({
      path: `${nest.folder}/${name}`,
      title: titleOf(nest, sheet) + step,
      number: nest.layout.sheets.indexOf(sheet) + 1,
      parts: new Set(sheet.placements.map((at) => at.part)),
      sheet: index,
      step: i,
    })),
  );
}

/**
 * Those that name a piece of a program's sheet, as of a skipped contour. The program alone does not show them.
 * @param {import("../messages/messages.js").Diagnostic[]} warnings @param {{number: number, parts: Set<unknown>}} program
 */
function aboutPieces(warnings, { number, parts }) {
  return warnings.filter(({ wording }) => {
    const place = Object.assign({}, ...(wording?.place.within ?? []));
    const isOfSheet = place.sheet === number && parts.has(place.part);
    return isOfSheet && /^piece \d+$/.test(place.other);
  });
}

/** @param {HTMLElement} page @param {Job} job */
export async function dryRunPage(page, job) {
  if (location.hash.endsWith(`/${TOOLPATH}`)) return toolpathPage(page, job);
  const { nests, warnings = [] } = (await programsOf(page, job)) ?? {};
  if (!nests) return;
  const programs = allPrograms(nests);
  if (!programs.length)
    return location.replace(location.hash.replace(/dry-run$/, "cut"));
  const play = async (/** @type {number} */ index) => {
    const { path, sheet } = programs[index];
    const playback = await job.call(
      "GET",
      `play?${new URLSearchParams({ path })}`,
    );
    const player = new Player(playback);
    keepPosition(player, job, programs[index]);
    const options = programs.map(({ title }, i) =>
      h("option", { selected: i === index }, title),
    );
    const picker = h(
      "select",
      { "aria-label": "Sheet", change: () => play(picker.selectedIndex) },
      options,
    );
    const next = programs[index + 1];
    const label = next
      ? `Next ${next.sheet === sheet ? "bit" : "sheet"}`
      : "Next: cut";
    const goOn = () => (next ? play(index + 1) : job.go("cut"));
    const edit = () => job.go(TOOLPATH);
    const ways = [
      button("Edit the toolpath", edit, { class: "worded", "data-key": "e" }),
      button(label, goOn, { class: "primary", "data-key": "n" }),
    ];
    player.side.prepend(notes(aboutPieces(warnings, programs[index])) || "");
    player.stage.tools.prepend(picker);
    player.element.querySelector(".transport")?.append(...ways);
    fill(page, player.element);
  };
  const kept = job.view.dryRun;
  const onSheet = programs.filter(({ sheet }) => sheet === kept?.sheet);
  const first = onSheet[kept?.step] ?? onSheet[0] ?? programs[0];
  await play(programs.indexOf(first));
}

/** @param {HTMLElement} page @param {import("../server/shop.js").Shop} shop */
export function uploadPage(page, shop) {
  const posts = shop.posts
    .filter(({ name }) => !name.includes("."))
    .map(({ name, about }) => [name, about.title]);
  const choices = [
    ["", "by its text"],
    ...["plasma", "laser", "router"].map((kind) => [
      kind,
      `plain G-code for a ${kind} machine`,
    ]),
    ...posts,
  ];
  const [rules, said] = [choice("Read it as", "", choices), h("div")];
  /** @param {File} file @param {string} post */
  const play = async (file, post) => {
    const playback = await upload(
      `play?${new URLSearchParams({ path: file.name, post })}`,
      file,
    );
    const player = new Player(playback);
    const titles = choices.map(([name, title]) => [
      name,
      name || post ? title : `${title}: ${playback.rules}`,
    ]);
    const options = titles.map(([value, title]) =>
      h("option", { value, selected: value === post }, title),
    );
    const again = () => play(file, picker.value);
    const picker = h(
      "select",
      { "aria-label": "Read it as", change: again },
      options,
    );
    player.stage.tools.prepend(
      button("Another", () => uploadPage(page, shop)),
      picker,
    );
    fill(page, player.element);
  };
  const playChosen = (/** @type {File} */ file) =>
    play(file, valueOf(rules)).catch((error) => fill(said, trouble(error)));
  const zone = h(
    "section",
    { class: "drop" },
    h("h2", {}, "Drop a program here"),
    h("p", {}, "G-code, ESSI, HP-GL or OpenSBP, from any CAM"),
    h(
      "div",
      { class: "row" },
      rules,
      filePicker("Choose a program", playChosen, { class: "primary" }),
    ),
  );
  fill(
    page,
    h("div", { class: "page" }, h("div", { class: "narrow" }, zone, said)),
  );
}
