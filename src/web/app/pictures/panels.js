// Panels for a saw: their edge bands and grain in pictures, and the fields that set the bands.
import { h } from "../../../report/viewer/dom.js";
import { COLOURS, boxOf, traceOf } from "../../../report/viewer/plate.js";
import { choice, field } from "../fields/forms.js";

/** @typedef {import("../../../report/viewer/plate.js").Part} Part */

/** Each as the part's picture shows it. */
const EDGES = ["bottom", "top", "left", "right"];
const SIZES = [
  ["", "as the job"],
  ["finished", "finished: take the bands off"],
  ["cut", "those to cut"],
];
/** In pixels. */
const BAND_WIDTH = 4;
const LONGEST_ARROW = 44;

/**
 * A thick line inside each edge that has a band, and an arrow with two heads along the grain.
 * @param {CanvasRenderingContext2D} pen In the part's own coordinates.
 * @param {Part} part
 * @param {number} pixel
 */
export function drawPanelMarks(pen, part, pixel) {
  if (!part.bands && !part.grain) return;
  const [x0, y0, x1, y1] = boxOf(traceOf(part).points);
  const width = x1 - x0;
  const height = y1 - y0;
  const band = Math.min(BAND_WIDTH * pixel, 0.15 * width, 0.15 * height);
  pen.save();
  pen.fillStyle = COLOURS.ink;
  for (const { edge } of part.bands ?? []) {
    if (edge === "bottom") pen.fillRect(x0, y0, width, band);
    if (edge === "top") pen.fillRect(x0, y1 - band, width, band);
    if (edge === "left") pen.fillRect(x0, y0, band, height);
    if (edge === "right") pen.fillRect(x1 - band, y0, band, height);
  }
  if (part.grain) {
    const [along, across] =
      part.grain === "x" ? [width, height] : [height, width];
    const half = Math.min(0.15 * along, (LONGEST_ARROW / 2) * pixel);
    const head = Math.min(0.3 * half, 0.07 * across);
    pen.translate(x0 + width / 4, y0 + height / 4);
    if (part.grain === "y") pen.rotate(Math.PI / 2);
    pen.beginPath();
    for (const way of [-1, 1]) {
      pen.moveTo(0, 0);
      pen.lineTo(way * half, 0);
      pen.moveTo(way * (half - 1.5 * head), head);
      pen.lineTo(way * half, 0);
      pen.lineTo(way * (half - 1.5 * head), -head);
    }
    pen.strokeStyle = COLOURS.ink;
    pen.lineWidth = 1.3 * pixel;
    pen.stroke();
  }
  pen.restore();
}

/**
 * For a rectangle's card.
 * @param {Record<string, any>} part As the job file has it.
 * @param {(key: string) => (value: unknown) => unknown} set
 */
export function bandFields(part, set) {
  const band = (/** @type {string} */ edge) =>
    field(`Band, ${edge} edge`, part[`edge-${edge}`], set(`edge-${edge}`), {
      placeholder: "as in ABS 2 mm",
    });
  return h(
    "div",
    { class: "fields" },
    EDGES.map(band),
    choice("Its sizes are", part["band-sizes"], SIZES, set("band-sizes")),
  );
}
