// Changes or removes all the rows that are selected, as one step.
import { button, fill, h, showDialog } from "../../../../report/viewer/dom.js";
import { count, unit } from "../../../../report/viewer/units.js";
import { action, choice, field, tick, valueOf } from "../../fields/forms.js";
import { trouble } from "../../messages/messages.js";
import { inform } from "../../messages/notices.js";
import { UNITS } from "../card/reading_fields.js";
import { quantityOf } from "../rows.js";
import { Refusal } from "../../server/api.js";
import { TURNINGS } from "./columns.js";

/** @typedef {import("./table.js").PartsTable} PartsTable */

/** The value of a choice that changes nothing. */
const KEEP = "keep";
const UNCHANGED = { placeholder: "unchanged" };

/** @param {string} label @param {string[][]} choices */
function optionalChoice(label, choices) {
  return choice(label, KEEP, [[KEEP, "unchanged"], ...choices]);
}

/** @param {PartsTable} table */
function askForChanges(table) {
  const { rows } = table;
  const indices = [...table.selected];
  const what = count(indices.length, "row");
  const numeric = { ...UNCHANGED, inputmode: "numeric" };
  const times = field("Or multiply each quantity by", "", undefined, numeric);
  const asJob = tick("Material and thickness as the job", false);
  const typed = {
    quantity: field("Quantity", "", undefined, numeric),
    material: field("Material", "", undefined, {
      ...UNCHANGED,
      list: "materials-of-parts",
    }),
    thickness: field(`Thickness (${unit()})`, "", undefined, UNCHANGED),
    customer: field("Customer", "", undefined, UNCHANGED),
    order: field("Order", "", undefined, UNCHANGED),
    due: field("Due", "", undefined, { type: "date" }),
    priority: field("Priority", "", undefined, numeric),
  };
  const chosen = {
    rotations: optionalChoice("Turning", TURNINGS),
    units: optionalChoice("Units of the drawings", UNITS),
  };

  /** @param {number} index @returns {import("../rows.js").Cell[]} */
  const cellsOf = (index) => {
    const row = rows.all[index];
    /** @type {Record<string, string>} */
    const texts =
      valueOf(asJob) === "true" ? { material: "", thickness: "" } : {};
    if (valueOf(times))
      texts.quantity = String(quantityOf(row) * Number(valueOf(times)));
    for (const [column, own] of Object.entries(typed))
      if (valueOf(own)) texts[column] = valueOf(own);
    for (const [column, own] of Object.entries(chosen))
      if (valueOf(own) !== KEEP) texts[column] = valueOf(own);
    if (!row.file) delete texts.units;
    return Object.entries(texts).map(([column, text]) => ({
      row: index,
      column,
      text,
    }));
  };
  const apply = async () => {
    const factor = valueOf(times);
    if (!/^\d*$/.test(factor) || (factor && valueOf(typed.quantity)))
      throw new Refusal({
        message: `the quantities cannot be multiplied by "${factor}"`,
        help: "give either a quantity, or a whole number to multiply by",
      });
    const cells = indices.flatMap(cellsOf);
    if (cells.length > 0) {
      await rows.setCells(cells, `Change ${what}`);
      table.renew();
      inform(`Changed ${what}`);
    }
    dialog.close();
  };
  const said = h("div");
  // The same value is at fault in every row.
  const tell = (/** @type {object} */ error) =>
    fill(said, trouble(Object.assign(error, { others: [] })));
  const { quantity, material, thickness, ...others } = typed;
  const dialog = showDialog(
    {
      class: "form",
      "aria-label": `Change ${what}`,
    },
    h("h2", {}, `Change ${what}`),
    h("div", { class: "fields roomy" }, quantity, times, chosen.rotations),
    h("div", { class: "fields roomy" }, material, thickness, asJob),
    h("div", { class: "fields roomy" }, Object.values(others), chosen.units),
    said,
    h(
      "div",
      { class: "row" },
      action("Change them", () => apply().catch(tell), { class: "primary" }),
      button("Cancel", () => dialog.close()),
    ),
  );
}

/** It shows while any row is selected. @param {PartsTable} table */
export function selectionBar(table) {
  const told = h("strong");
  const hasAny = () => table.selected.size > 0;
  const bar = h(
    "div",
    {
      class: "row selection",
      role: "group",
      "aria-label": "Selected rows",
      hidden: true,
    },
    told,
    button("Change…", () => hasAny() && askForChanges(table), {
      "data-key": "e",
    }),
    action(
      "Remove them",
      () => hasAny() && table.rows.remove([...table.selected]),
      {
        "data-key": "Delete",
      },
    ),
    button("Select none", () => table.select([])),
  );
  table.addEventListener("selected", () => {
    bar.hidden = !hasAny();
    told.textContent = `${count(table.selected.size, "row")} selected`;
  });
  return bar;
}
