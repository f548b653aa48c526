// The pages of a nest to print, and what its labels are printed on.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { field, valueOf } from "../fields/forms.js";
import { trouble } from "../messages/messages.js";
import { put } from "../server/job.js";
import { opener } from "./result_links.js";

/** @typedef {import("../server/job.js").Job} Job */

/** @param {Job} job @param {import("../dry_run/programs.js").Programs} nest */
export function paperLinks(job, { folder, layout }) {
  const link = (/** @type {string} */ text, /** @type {string} */ name) =>
    opener(job, text, `${folder}/${name}`);
  const isWritten = (/** @type {string} */ name) => layout.digests?.[name];
  return h(
    "div",
    { class: "row" },
    link("Set-up sheet", "setup.html"),
    layout.sheets.some((sheet) => sheet.cuts) &&
      link("Cut sequence", "cuts.html"),
    isWritten("sorting.html") && link("Sorting list", "sorting.html"),
    isWritten("labels.html") && link("Labels", "labels.html"),
  );
}

/** @param {Job} job @param {() => unknown} redraw Makes the papers again. */
export function labelCard(job, redraw) {
  const sheet = field("Label sheet", job.setting("label-sheet"), undefined, {
    hint: "One of Avery's, or the size of a label on a roll, as in 100x50 or 4x2in",
    choices: ["L7160", "L7163", "L7165", "5160", "5163"],
  });
  const first = field(
    "First free label",
    job.setting("first-label"),
    undefined,
    {
      hint: "On a used sheet, counted along its rows",
      inputmode: "numeric",
    },
  );
  const said = h("div", { role: "status" });
  const make = async () => {
    await job.change((document) => {
      put(document, "label-sheet", valueOf(sheet));
      put(document, "first-label", valueOf(first));
    });
    redraw();
  };
  return h(
    "details",
    { class: "card", open: job.document["first-label"] !== undefined },
    h("summary", {}, "What the labels are printed on"),
    h("div", { class: "fields roomy" }, sheet, first),
    h(
      "div",
      { class: "row" },
      button("Make the labels again", () =>
        make().catch((error) => fill(said, trouble(error))),
      ),
    ),
    said,
  );
}
