// A machine's cut chart: a table of its rows, and files in and out.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { choice, filePicker } from "../fields/forms.js";
import { tableOf } from "../frame/layout.js";
import { notes, trouble } from "../messages/messages.js";
import { KEY_FIELDS, editRow, fieldTitle, isMainField } from "./chart_row.js";

/** @typedef {import("../server/machine.js").MachineFile} MachineFile */
/** @typedef {import("../server/machine.js").Cells} Cells */
/** @typedef {import("../server/shop.js").ChartField} ChartField */

/** Those of its process, and any other that a row has. @param {MachineFile} file @param {import("../server/shop.js").Shop} shop */
function fieldsOf({ state }, shop) {
  const { process = "" } = state.machine;
  return shop.chart_fields.filter(
    ({ name, processes }) =>
      processes.includes(process) || state.rows.some((row) => row[name]),
  );
}

/** @param {Cells} row */
function sourceOf(row) {
  if (!row["starting-for"]) return row.source;
  return h("span", { class: "untried", title: row.source }, "starting values");
}

/** @param {MachineFile} file @param {ChartField[]} fields @param {string} material */
function rowsTable(file, fields, material) {
  const rows = [...file.state.rows.entries()].filter(
    ([, row]) => row.material === material,
  );
  if (!rows.length) return "It has no rows yet.";
  const used = fields.filter(
    (own) => isMainField(file, own) && rows.some(([, row]) => row[own.name]),
  );
  const columns = [...KEY_FIELDS.slice(1), ...used];
  const cells = (/** @type {[number, Cells]} */ [index, row]) => {
    const which = [row.thickness, row.consumable]
      .filter(Boolean)
      .join(" with ");
    const change = button("Change", () => editRow(file, fields, row, index), {
      "aria-label": `Change ${which}`,
    });
    return [...columns.map(({ name }) => row[name]), sourceOf(row), change];
  };
  const titles = columns.map((own) => fieldTitle(file, own));
  return tableOf({}, [...titles, "Source", ""], rows.map(cells));
}

/** @param {MachineFile} file @param {import("../server/shop.js").Shop} shop */
export function chartCard(file, shop) {
  const { process } = file.state.machine;
  const filter = h("div");
  const table = h("div", { class: "chart" });
  const said = h("div", { role: "status" });
  let material = "";
  const fields = () => fieldsOf(file, shop);
  const drawRows = () => fill(table, rowsTable(file, fields(), material));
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
