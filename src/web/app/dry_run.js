// Step 4: the programs are made from the nest, and played. Also the page for a program from elsewhere.
import { button, fill, h } from "../../report/viewer/dom.js";
import { Player } from "../../report/viewer/player.js";
import { upload } from "./api.js";
import { trouble } from "./messages.js";
import { choice, filePicker, valueOf } from "./forms.js";

/** @typedef {import("./job.js").Job} Job */
/** @typedef {import("../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {{folder: string, progress: import("./confirming.js").Progress | null, trouble: unknown, layout: {parts: import("../../report/viewer/plate.js").Part[], sheets: Sheet[], process: string, digests?: Record<string, string>}}} Programs */

/**
 * The job's programs, which are made first if the nest is newer. If they cannot be, the page says why.
 * @param {HTMLElement} page
 * @param {Job} job
 * @returns {Promise<{nests: Programs[], warnings: import("./messages.js").Diagnostic[]} | null>}
 */
export async function programsOf(page, job) {
  const say = (/** @type {(HTMLElement | false)[]} */ ...what) =>
    fill(
      page,
      h("div", { class: "page" }, h("section", { class: "narrow card" }, what)),
    );
  try {
    const saved = await job.call("GET", "draft");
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
    say(
      trouble(error),
      h(
        "div",
        {},
        button("Go to the nest", () => job.go("nest"), { class: "primary" }),
      ),
    );
    return null;
  }
}

/** @param {Programs} nest @param {Sheet} sheet */
export function titleOf({ folder, layout }, sheet) {
  return [
    folder.split("/")[1],
    `Sheet ${layout.sheets.indexOf(sheet) + 1} of ${layout.sheets.length}`,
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

/** @param {HTMLElement} page @param {Job} job */
export async function dryRunPage(page, job) {
  const { nests } = (await programsOf(page, job)) ?? {};
  if (!nests) return;
  const programs = nests.flatMap((nest) =>
    nest.layout.sheets.flatMap((sheet) =>
      programsOn(sheet).map(({ name, step }) => [
        `${nest.folder}/${name}`,
        titleOf(nest, sheet) + step,
      ]),
    ),
  );
  if (!programs.length)
    return location.replace(location.hash.replace(/dry-run$/, "cut"));
  const play = async (/** @type {number} */ index) => {
    const player = new Player(
      await job.call(
        "GET",
        `play?${new URLSearchParams({ path: programs[index][0] })}`,
      ),
    );
    const options = programs.map(([, title], i) =>
      h("option", { selected: i === index }, title),
    );
    const picker = h(
      "select",
      { "aria-label": "Sheet", change: () => play(picker.selectedIndex) },
      options,
    );
    const isLast = index + 1 === programs.length;
    player.stage.tools.prepend(picker);
    player.element
      .querySelector(".transport")
      ?.append(
        button(
          isLast
            ? "Next: cut"
            : `Next ${/, step (?!1 )/.test(programs[index + 1][1]) ? "bit" : "sheet"}`,
          () => (isLast ? job.go("cut") : play(index + 1)),
          { class: "primary", "data-key": "n" },
        ),
      );
    fill(page, player.element);
  };
  await play(0);
}

/** @param {HTMLElement} page @param {import("./shop.js").Shop} shop */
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
  const playFirst = (/** @type {File[]} */ [file]) =>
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
      filePicker("Choose a program", playFirst, { class: "primary" }),
    ),
  );
  fill(
    page,
    h("div", { class: "page" }, h("div", { class: "narrow" }, zone, said)),
  );
}
