// Step 5: the programs and papers to take to the machine, a restart, and the confirmation.
import { fill, h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { programsOf, programsOn, sheetTitle } from "../dry_run/programs.js";
import { scrolling } from "../frame/layout.js";
import { notes } from "../messages/messages.js";
import { sheetThumbnail } from "../pictures/sheet_thumbnail.js";
import { isStraight } from "../settings/processes.js";
import { Confirming } from "./confirming.js";
import { labelCard, paperLinks } from "./papers.js";
import { restartButtons } from "./restart.js";
import { saver } from "./result_links.js";
import { sendingCard } from "./sending.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../dry_run/programs.js").Programs} Programs */

/** In pixels. @type {[number, number]} */
const PICTURE = [150, 76];

/** @param {Job} job @param {Programs} nest @param {import("../dry_run/programs.js").Sheet} sheet @param {HTMLElement} progress */
function sheetRow(job, nest, sheet, progress) {
  const title = sheetTitle(nest, sheet);
  const about = [
    sheet.label,
    length(sheet.width, sheet.height),
    count(sheet.placements.length, "part"),
  ];
  return h(
    "div",
    { class: "row ruled" },
    sheetThumbnail(sheet, nest.layout.parts, PICTURE, title),
    h(
      "div",
      { class: "own stacked" },
      h("strong", {}, title),
      h("small", {}, about.filter(Boolean).join(" · ")),
    ),
    !isStraight(nest.layout.process) && restartButtons(job, nest, sheet),
    programsOn(sheet).map(({ name }) =>
      saver(job, undefined, `${nest.folder}/${name}`),
    ),
    progress,
  );
}

/** @param {Job} job @param {Programs} nest */
function nestCard(job, nest) {
  const confirming = new Confirming(job, nest);
  const rows = nest.layout.sheets.map((sheet, index) =>
    sheetRow(job, nest, sheet, confirming.ofSheet(index)),
  );
  return h(
    "section",
    { class: "card" },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Programs"),
      paperLinks(job, nest),
    ),
    confirming.warnings,
    h("div", {}, rows),
    confirming.foot,
  );
}

/** @param {HTMLElement} page @param {Job} job */
export async function cutPage(page, job) {
  const found = await programsOf(page, job);
  if (!found) return;
  const sender = await sendingCard(job);
  const warnings =
    found.warnings.length > 0 &&
    h(
      "section",
      { class: "heeded", tabindex: 0, "aria-label": "Before you cut" },
      notes(found.warnings),
    );
  const place = h(
    "small",
    {},
    "The programs are also in the folder of this job, under “programs”",
  );
  const cards = found.nests.map((nest) => nestCard(job, nest));
  const labels = labelCard(job, () => cutPage(page, job));
  fill(page, scrolling("narrow broad", warnings, sender, cards, labels, place));
}
