// Step 4: the programs are made from the nest, and played.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { Player } from "../../../report/viewer/player.js";
import { notes } from "../messages/messages.js";
import { toolpathPage } from "../toolpath/page.js";
import { TOOLPATH, programsOf, programsOn, sheetTitle } from "./programs.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("./programs.js").Programs} Programs */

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
      title: sheetTitle(nest, sheet) + step,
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
