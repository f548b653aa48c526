// The form for one row of a machine's cut chart, and the fields that such a row has.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { unit } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { action, field, valueOf } from "../fields/forms.js";
import { checkLength, checkLongLength, plainNumber } from "../fields/sizes.js";
import { trouble } from "../messages/messages.js";
import { consumableTitle } from "../settings/processes.js";

/** @typedef {import("../server/machine.js").MachineFile} MachineFile */
/** @typedef {import("../server/machine.js").Cells} Cells */
/** @typedef {import("../server/shop.js").ChartField} ChartField */

/** Before the name of a field that the shop has made up. */
const FREE = "free.";
/** These are in every table and at the top of every form, if the process has them. */
const MAIN =
  "kerf feed pierce-delay pierce-height cut-height amps volts gas power plunge-feed pass-depth rpm".split(
    " ",
  );
/** By what a field measures. @type {Record<string, (text: string) => void>} */
const CHECKS = { length: checkLength, feed: checkLongLength };
/** Those that tell one row from another. @type {ChartField[]} */
export const KEY_FIELDS = [
  { name: "material", measure: "text", processes: [], help: "" },
  {
    name: "thickness",
    measure: "length",
    processes: [],
    help: "A length, or a gauge such as 10ga",
  },
  {
    name: "consumable",
    measure: "text",
    processes: [],
    help: "The current, nozzle or bit",
  },
];

/** @param {MachineFile} file @param {ChartField} own */
export function fieldTitle(file, { name, measure }) {
  if (name === "consumable") return consumableTitle(file.state.machine.process);
  const words = name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
  if (measure === "feed") return `${words} (${unit()}/min)`;
  return measure === "length" ? `${words} (${unit()})` : words;
}

/** A router's starting rows have a pierce too, which is all noughts. @param {MachineFile} file @param {ChartField} own */
export function isMainField({ state }, { name, processes }) {
  const suits = processes.includes(state.machine.process ?? "");
  const isUsed = state.rows.some((row) => row[name] && Number(row[name]) !== 0);
  return MAIN.includes(name) && (suits || isUsed);
}

/** A name and a value for each that the row has, and for one more. @param {Cells} cells */
function freeFields(cells) {
  const own = Object.entries(cells).filter(([key]) => key.startsWith(FREE));
  return [...own, [FREE, ""]].map(([key, text]) => [
    field("A field of your own", key.slice(FREE.length)),
    field("Its value", text),
  ]);
}

/**
 * @param {MachineFile} file
 * @param {ChartField[]} fields
 * @param {Cells} cells
 * @param {number} [index] Of the row that is changed. With none, a row is added.
 */
export function editRow(file, fields, cells, index) {
  const inputs = [...KEY_FIELDS, ...fields].map((own) => ({
    name: own.name,
    isMain: KEY_FIELDS.includes(own) || isMainField(file, own),
    element: field(fieldTitle(file, own), cells[own.name], undefined, {
      hint: own.help,
      check: CHECKS[own.measure],
    }),
  }));
  const group = (/** @type {boolean} */ isMain) => {
    const own = inputs.filter((input) => input.isMain === isMain);
    const elements = own.map(({ element }) => element);
    return h("div", { class: "fields" }, elements);
  };
  const free = freeFields(cells);
  const typed = () => {
    /** @type {Cells} */
    const all = {};
    for (const { name, element } of inputs)
      all[name] = plainNumber(valueOf(element));
    for (const [name, text] of free.map((pair) => pair.map(valueOf)))
      if (name) all[FREE + name] = text;
    return all;
  };
  const said = h("div");
  /** @param {{index?: number, cells: Cells}} row With no cells, it is deleted. @returns {Promise<unknown>} */
  const put = (row) =>
    file.change({ row }).then(
      () => dialog.close(),
      (error) => fill(said, trouble(error)),
    );
  const putAsNew = async () =>
    (await settle(dialog)) && put({ cells: typed() });
  const isNew = index === undefined;
  const dialog = showDialog(
    { class: "form" },
    h("h2", {}, isNew ? "A new row" : "A row of the chart"),
    group(true),
    h(
      "details",
      {},
      h("summary", {}, "All other fields"),
      group(false),
      free.map((pair) => h("div", { class: "fields" }, pair)),
    ),
    said,
    h(
      "div",
      { class: "row" },
      action("Save", () => put({ index, cells: typed() }), {
        class: "primary",
      }),
      !isNew && action("Save as a new row", putAsNew),
      !isNew && action("Delete", () => put({ index, cells: {} })),
      button("Cancel", () => dialog.close()),
    ),
  );
}
