// Clamps that the operator draws on the nest. Each stands on every sheet, and the search and the head keep clear of it.
import { button, h } from "../../../../report/viewer/dom.js";
import { bare, length, unit } from "../../../../report/viewer/units.js";
import { action, field, valueOf } from "../../fields/forms.js";
import { lengthOnSheet } from "./moves.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("../../../../report/viewer/plate.js").Box} Box */

/** @param {Editor} editor */
function clampsOf(editor) {
  return editor.store.saved.draft.clamps ?? [];
}

/** @param {Editor} editor @param {Box} drawn It is rounded to a tenth of a millimetre. */
export function addClamp(editor, drawn) {
  const clamp = drawn.map((side) => Math.round(10 * side) / 10);
  return editor.change("clamps", [...clampsOf(editor), clamp]);
}

/** @param {Editor} editor @param {import("../controls.js").Controls} controls */
export function clampPanel(editor, controls) {
  const fields = ["X", "Y", "Length", "Width"].map((name) =>
    field(`${name} (${unit()})`, "", undefined, {
      "aria-label": `${name} of the clamp`,
    }),
  );
  const add = () => {
    const [x, y, along, across] = fields.map(valueOf).map(lengthOnSheet);
    const clamp = [x, y, x + along, y + across];
    return editor.change("clamps", [...clampsOf(editor), clamp]);
  };
  const row = (
    /** @type {Box} */ [x0, y0, x1, y1],
    /** @type {number} */ i,
  ) => {
    const remove = () =>
      editor.change("clamps", clampsOf(editor).toSpliced(i, 1));
    const place = `${length(x1 - x0, y1 - y0)} at X ${bare(x0)}, Y ${bare(y0)}`;
    return h(
      "div",
      { class: "clamp" },
      h("span", {}, h("strong", {}, `Clamp ${i + 1}`), h("small", {}, place)),
      action("Remove", remove, { "aria-label": `Remove clamp ${i + 1}` }),
    );
  };
  const done = button("Done", () => editor.setTool(""));
  return h(
    "div",
    { class: "card" },
    h(
      "p",
      {},
      "Drag a box where a clamp stands, or type its place. It holds for every sheet of this job.",
    ),
    h("div", { class: "two" }, fields),
    h("div", { class: "pair" }, action("Add clamp", add), done),
    controls.redrawn(
      h("div", { class: "list" }),
      () => clampsOf(editor),
      () => clampsOf(editor).map(row),
    ),
  );
}
