// A machine's cut chart: a table of its rows, a form for each, and files in and out.
import { button, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { count, unit } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { choice, field, filePicker, valueOf } from "../fields/forms.js";
import { plainNumber } from "../fields/sizes.js";
import { notes, trouble } from "../messages/messages.js";

/** @typedef {import("../server/machine.js").MachineFile} MachineFile */
/** @typedef {import("../server/machine.js").Cells} Cells */
/** @typedef {import("../server/shop.js").ChartField} ChartField */

const FREE = "free.";
/** These are in every table and at the top of every form, if the process has them. */
const MAIN =
  "kerf feed pierce-delay pierce-height cut-height amps volts gas power plunge-feed pass-depth rpm".split(
    " ",
  );
/** @type {ChartField[]} */
const KEYS = [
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

/** @param {ChartField} own */
function titleOf({ name, measure }) {
  const words = name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
  if (measure === "feed") return `${words} (${unit()}/min)`;
  return measure === "length" ? `${words} (${unit()})` : words;
}

/**
 * @param {MachineFile} file
 * @param {ChartField[]} fields
 * @param {Cells} cells
 * @param {number} [index] Of the row that is changed. With none, a row is added.
 */
function editRow(file, fields, cells, index) {
  const all = [...KEYS, ...fields];
  const inputs = all.map((own) =>
    field(titleOf(own), cells[own.name], undefined, {
      hint: own.help,
      check: CHECKS[own.measure],
    }),
  );
  const isMain = (/** @type {unknown} */ _, /** @type {number} */ i) =>
    i < KEYS.length || MAIN.includes(all[i].name);
  const own = Object.entries(cells).filter(([key]) => key.startsWith(FREE));
  const freeFields = [...own, [FREE, ""]].map(([key, text]) => [
    field("A field of your own", key.slice(FREE.length)),
    field("Its value", text),
  ]);
  const said = h("div");
  /** @returns {Promise<unknown>} */
  const put = (
    /** @type {number | undefined} */ index,
    /** @type {Cells} */ cells,
  ) =>
    file.change({ row: { index, cells } }).then(
      () => dialog.close(),
      (error) => fill(said, trouble(error)),
    );
  const typed = () => {
    const named = all.map(({ name }, i) => [
      name,
      plainNumber(valueOf(inputs[i])),
    ]);
    const free = freeFields
      .map((pair) => pair.map(valueOf))
      .filter(([name]) => name);
    return Object.fromEntries([
      ...named,
      ...free.map(([name, text]) => [FREE + name, text]),
    ]);
  };
  const dialog = showDialog(
    { class: "form" },
    h("h2", {}, index === undefined ? "A new row" : "A row of the chart"),
    h("div", { class: "fields" }, inputs.filter(isMain)),
    h(
      "details",
      {},
      h("summary", {}, "All other fields"),
      h(
        "div",
        { class: "fields" },
        inputs.filter((input, i) => !isMain(input, i)),
      ),
      freeFields.map((pair) => h("div", { class: "fields" }, pair)),
    ),
    said,
    h(
      "div",
      { class: "row" },
      button("Save", () => put(index, typed()), { class: "primary" }),
      index !== undefined &&
        button(
          "Save as a new row",
          async () => (await settle(dialog)) && put(undefined, typed()),
        ),
      index !== undefined && button("Delete", () => put(index, {})),
      button("Cancel", () => dialog.close()),
    ),
  );
}

/** @param {MachineFile} file @param {import("../server/shop.js").Shop} shop */
export function chartCard(file, shop) {
  const { process = "" } = file.state.machine;
  const [filter, table, said] = [
    h("div"),
    h("div", { class: "chart" }),
    h("div", { role: "status" }),
  ];
  let material = "";
  const fields = () =>
    shop.chart_fields.filter(
      ({ name, processes }) =>
        processes.includes(process) || file.state.rows.some((row) => row[name]),
    );
  const drawRows = () => {
    const rows = [...file.state.rows.entries()].filter(
      ([, row]) => row.material === material,
    );
    const used = fields().filter(
      ({ name }) => MAIN.includes(name) && rows.some(([, row]) => row[name]),
    );
    const columns = [...KEYS.slice(1), ...used];
    const line = (/** @type {[number, Cells]} */ [index, row]) => {
      const label = `Change ${[row.thickness, row.consumable].filter(Boolean).join(" with ")}`;
      const cells = [
        ...columns.map(({ name }) => row[name]),
        row["starting-for"]
          ? h(
              "span",
              { class: "untried", title: row.source },
              "starting values",
            )
          : row.source,
        button("Change", () => editRow(file, fields(), row, index), {
          "aria-label": label,
        }),
      ];
      return h(
        "tr",
        {},
        cells.map((cell) => h("td", {}, cell)),
      );
    };
    const titles = [...columns.map(titleOf), "Source", ""].map((title) =>
      h("th", {}, title),
    );
    fill(
      table,
      rows.length
        ? h("table", {}, h("tr", {}, titles), rows.map(line))
        : "It has no rows yet.",
    );
  };
  let before = file.state.rows;
  const draw = () => {
    const { rows } = file.state;
    const materials = [...new Set(rows.map((row) => row.material))];
    // The material that has just changed comes into view.
    const known = new Set(before.map((row) => JSON.stringify(row)));
    material =
      rows.find((row) => !known.has(JSON.stringify(row)))?.material ?? material;
    material = materials.includes(material) ? material : materials[0];
    before = rows;
    const pick = (/** @type {string} */ name) => {
      material = name;
      drawRows();
    };
    fill(
      filter,
      material &&
        choice(
          "Rows for",
          material,
          materials.map((name) => [name]),
          pick,
        ),
    );
    drawRows();
  };
  const take = (/** @type {File} */ chart) =>
    file.importChart(chart).then(
      () =>
        fill(
          said,
          `Took ${count(file.state.taken ?? 0, "row")}, in place of all for the same materials.`,
          notes(file.state.warnings),
        ),
      (error) => fill(said, trouble(error)),
    );
  file.watchers.push(draw);
  draw();
  return h(
    "section",
    { class: "card wide" },
    h("h2", {}, "Cut chart"),
    h(
      "div",
      { class: "row" },
      h("div", { class: "own" }, filter),
      button("Add a row", () => editRow(file, fields(), { material })),
      filePicker("Import", take),
      button("Export CSV", () => file.save("csv")),
      process === "plasma" &&
        button("Export for QtPlasmaC", () => file.save("cfg")),
    ),
    said,
    table,
  );
}
