// The rack: what is on it, and sheets in and out.
import { button, fill, h, penOf } from "../../report/viewer/dom.js";
import { drawPlate } from "../../report/viewer/plate.js";
import { count, length } from "../../report/viewer/units.js";
import { call } from "./api.js";
import { historyCard } from "./history.js";
import { trouble } from "./messages.js";
import {
  field,
  lengthField,
  stored,
  thicknessField,
  storedSize,
  tick,
  valueOf,
} from "./forms.js";
import { materialsOf } from "./shop.js";

/** @typedef {import("../../report/viewer/plate.js").Plate & {label: string, material: string, thickness: number, count: number | null, price: number | null, remnant: boolean, origin?: string}} Entry */

/** @param {Entry} entry */
function outline(entry) {
  const [canvas, scale] = [
    h("canvas", { width: 84, height: 44 }),
    Math.min(80 / entry.width, 40 / entry.height),
  ];
  penOf(canvas).setTransform(
    scale,
    0,
    0,
    -scale,
    2,
    22 + (entry.height * scale) / 2,
  );
  drawPlate(penOf(canvas), entry, 1.5 / scale);
  return canvas;
}

/** @param {Entry[]} entries @param {(entry: Entry) => HTMLElement} [action] */
export function rackTable(entries, action) {
  const cells = (/** @type {Entry} */ entry) => [
    outline(entry),
    h(
      "div",
      {},
      h("strong", {}, entry.label),
      entry.origin && h("small", { class: "below" }, `from ${entry.origin}`),
    ),
    `${entry.material} ${length(entry.thickness)}`,
    length(entry.width, entry.height),
    entry.remnant ? count(entry.count ?? 1, "remnant") : (entry.count ?? "any"),
    entry.price?.toFixed(2),
    action?.(entry),
  ];
  const titles = ["", "Label", "Material", "Size", "Count", "Price", ""].map(
    (title) => h("th", {}, title),
  );
  return h(
    "table",
    { class: "rack" },
    h("tr", {}, titles),
    entries.map((entry) =>
      h(
        "tr",
        {},
        cells(entry).map((cell) => h("td", {}, cell)),
      ),
    ),
  );
}

/** @param {HTMLElement} page @param {import("./shop.js").Shop} shop */
export async function rackPage(page, shop) {
  const [list, said] = [h("section", { class: "card" }), h("div")];
  /** @param {string} method @param {object} body */
  const change = async (method, body) => {
    await call(method, "rack", body).then(
      () => fill(said),
      (error) => fill(said, trouble(error)),
    );
    await draw();
  };
  const remove = (/** @type {Entry} */ { label, count }) => {
    const isLast = (count ?? 1) === 1;
    const take = () =>
      (!isLast || confirm(`Take ${label} off the rack?`)) &&
      change("DELETE", { label, count: isLast ? "all" : "1" });
    return button(isLast ? "Remove" : "Take one", take);
  };
  const draw = async () => {
    const entries = await call("GET", "rack");
    fill(
      list,
      h("h2", {}, "On the rack"),
      entries.length
        ? rackTable(entries, remove)
        : h(
            "p",
            {},
            "Nothing yet. Offcuts come here when a job is confirmed as cut.",
          ),
    );
  };
  const fields = [
    field("Material", "", undefined, {
      choices: materialsOf(shop),
    }),
    thicknessField(""),
    lengthField("Length", ""),
    lengthField("Width", ""),
    field("Count", 1),
    field("Price of one", ""),
    field("Label", "", undefined, { placeholder: "a number" }),
    tick("Remnant", false),
  ];
  const add = () => {
    const [material, thickness, x, y, count, price, label, remnant] =
      fields.map(valueOf);
    change("POST", {
      material,
      thickness: stored(thickness),
      size: storedSize(x, y),
      count,
      price,
      label,
      remnant: remnant === "true",
    });
  };
  await draw();
  const form = h(
    "section",
    { class: "card" },
    h("h2", {}, "Add sheets"),
    h("div", { class: "fields" }, fields),
    said,
    h("div", {}, button("Add to the rack", add, { class: "primary" })),
  );
  fill(
    page,
    h(
      "div",
      { class: "page" },
      h(
        "div",
        { class: "narrow" },
        h(
          "div",
          {},
          button("‹ Back", () => history.back()),
        ),
        list,
        form,
        await historyCard(draw),
      ),
    ),
  );
}
