// Rows of the rack, as its page and a job's stock show them.
import { h, penOf } from "../../../report/viewer/dom.js";
import { drawPlate } from "../../../report/viewer/plate.js";
import { count, length } from "../../../report/viewer/units.js";
import { tableOf } from "../frame/layout.js";

/** @typedef {import("../../../report/viewer/plate.js").Plate & {label: string, material: string, thickness: number, gauge?: number | null, count: number | null, price: number | null, remnant: boolean, origin?: string}} Entry */

/** @param {Entry} entry @param {number} [width] In pixels. */
export function outline(entry, width = 84) {
  const height = Math.round(width / 2) + 2;
  const canvas = h("canvas", { width, height });
  const scale = Math.min(
    (width - 4) / entry.width,
    (height - 4) / entry.height,
  );
  const bottom = (height + entry.height * scale) / 2;
  penOf(canvas).setTransform(scale, 0, 0, -scale, 2, bottom);
  drawPlate(penOf(canvas), entry, 1.5 / scale);
  return canvas;
}

/** @param {Entry} entry */
function materialWords({ material, thickness, gauge }) {
  const size = length(thickness);
  return gauge ? `${material} ${gauge} ga (${size})` : `${material} ${size}`;
}

/** @param {Entry[]} entries @param {(entry: Entry) => HTMLElement} [tool] */
export function rackTable(entries, tool) {
  const cells = (/** @type {Entry} */ entry) => [
    outline(entry),
    h(
      "div",
      {},
      h("strong", {}, entry.label),
      entry.origin && h("small", { class: "below" }, `from ${entry.origin}`),
    ),
    materialWords(entry),
    length(entry.width, entry.height),
    entry.remnant ? count(entry.count ?? 1, "remnant") : (entry.count ?? "any"),
    entry.price?.toFixed(2),
    tool?.(entry),
  ];
  const titles = ["", "Label", "Material", "Size", "Count", "Price", ""];
  return tableOf({ class: "rack" }, titles, entries.map(cells));
}
