// What is asked before a nest from scratch, where that would cut parts twice or let go of pins.
import { button, h, showDialog } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { nameOf } from "../pictures/board.js";
import { runsCut } from "./store.js";

/** @typedef {import("./store.js").Saved} Saved */

/** No more parts than this are listed. */
const MOST_NAMED = 6;

/** The confirmed sheets, and their pieces: by name those that no order has counted. @param {Saved} saved */
function cutSoFar(saved) {
  const cut = { sheets: 0, ordered: 0, unordered: 0 };
  /** @type {Map<string, number>} */
  const named = new Map();
  saved.draft.nests.forEach((nest, n) => {
    const parts = new Map(nest.parts.map((part) => [part.id, part]));
    nest.sheets.forEach((sheet, i) => {
      const runs = runsCut(saved, n, i);
      cut.sheets += runs;
      for (const at of runs ? sheet.placements : []) {
        const part = parts.get(at.part);
        if (part?.line?.quantity) cut.ordered += runs;
        else if (part) {
          cut.unordered += runs;
          named.set(nameOf(part), (named.get(nameOf(part)) ?? 0) + runs);
        }
      }
    });
  });
  return { ...cut, named };
}

/** @param {Saved} saved */
function secondCut(saved) {
  const { sheets, ordered, unordered, named } = cutSoFar(saved);
  const lines = [...named].map(([name, pieces]) => `${pieces} × ${name}`);
  const more = lines.splice(MOST_NAMED).length;
  if (more) lines.push(`and ${count(more, "other part")}`);
  const paragraph = (/** @type {string} */ words) => h("p", {}, words);
  const twice = `A new nest would cut ${count(unordered, "part")} a second time, on further stock:`;
  return [
    paragraph(
      sheets
        ? `This job has ${count(sheets, "sheet")} confirmed as cut.`
        : "The rack cannot say which sheets of this job are cut. A new nest could cut their parts a second time.",
    ),
    unordered > 0 && h("strong", {}, twice),
    unordered > 0 && h("ul", {}, ...lines.map((line) => h("li", {}, line))),
    ordered > 0 &&
      paragraph(
        `Their orders have counted ${count(ordered, "part")} as cut. Those are not cut again, unless you have changed their order since.`,
      ),
    paragraph("To cut further parts, cancel and put them in a new job."),
  ];
}

/** Whether the operator wants it all the same, if there is anything to ask. @param {Saved} saved @returns {Promise<boolean>} */
export async function mayNestAgain(saved) {
  const sheets = saved.draft.nests.flatMap((nest) => nest.sheets);
  const pieces = sheets.flatMap((sheet) => sheet.placements);
  const pins = pieces.filter((at) => at.pinned).length;
  if (!saved.is_cut && !pins) return true;
  const title = saved.is_cut
    ? "Sheets of this job are already cut"
    : "Nest from scratch?";
  const unpinned = `A new nest lets go of ${count(pins, "pinned part")}.`;
  const keeping = " To keep the pins, cancel and go on from this nest.";
  return new Promise((resolve) => {
    const close = () => resolve(dialog.returnValue === "nest");
    const cancel = button("Cancel", () => dialog.close(), { class: "primary" });
    const dialog = showDialog(
      { class: "form small", "aria-label": title, close },
      h("h2", {}, title),
      saved.is_cut && secondCut(saved),
      pins > 0 && h("p", {}, unpinned, !saved.is_cut && keeping),
      h(
        "div",
        { class: "row" },
        cancel,
        button("Nest again all the same", () => dialog.close("nest")),
      ),
    );
    cancel.focus();
  });
}
