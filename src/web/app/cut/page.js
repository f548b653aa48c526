// Step 5: the programs and papers to take to the machine, a restart, and the confirmation.
import { fill, h } from "../../../report/viewer/dom.js";
import { count, length } from "../../../report/viewer/units.js";
import { programsOf, programsOn, titleOf } from "../dry_run/page.js";
import { notes } from "../messages/messages.js";
import { sheetThumbnail } from "../pictures/sheet_thumbnail.js";
import { isStraight } from "../settings/processes.js";
import { Confirming } from "./confirming.js";
import { labelCard, paperLinks } from "./papers.js";
import { restartButtons } from "./restart.js";
import { saver } from "./result_links.js";
import { sendingCard } from "./sending.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../dry_run/page.js").Programs} Programs */

/** In pixels. @type {[number, number]} */
const PICTURE = [150, 76];

/** @param {HTMLElement} page @param {Job} job */
export async function cutPage(page, job) {
  const found = await programsOf(page, job);
  if (!found) return;
  const card = (/** @type {Programs} */ nest) => {
    const confirming = new Confirming(job, nest);
    const row = (/** @type {import("../dry_run/page.js").Sheet} */ sheet) =>
      h(
        "div",
        { class: "row ruled" },
        sheetThumbnail(sheet, nest.layout.parts, PICTURE, titleOf(nest, sheet)),
        h(
          "div",
          { class: "own stacked" },
          h("strong", {}, titleOf(nest, sheet)),
          h(
            "small",
            {},
            [
              sheet.label,
              length(sheet.width, sheet.height),
              count(sheet.placements.length, "part"),
            ]
              .filter(Boolean)
              .join(" · "),
          ),
        ),
        !isStraight(nest.layout.process) && restartButtons(job, nest, sheet),
        programsOn(sheet).map(({ name }) =>
          saver(job, undefined, `${nest.folder}/${name}`),
        ),
        confirming.ofSheet(nest.layout.sheets.indexOf(sheet)),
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
      h("div", {}, nest.layout.sheets.map(row)),
      confirming.foot,
    );
  };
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
  fill(
    page,
    h(
      "div",
      { class: "page" },
      h(
        "div",
        { class: "narrow broad" },
        warnings,
        sender,
        found.nests.map(card),
        labelCard(job, () => cutPage(page, job)),
        place,
      ),
    ),
  );
}
