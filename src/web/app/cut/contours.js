// The contours of a sheet in the order of cutting: which one is tapped, and which are still to be cut.
import { COLOURS, paint } from "../../../report/viewer/plate.js";
import { nearestOn, pathThrough } from "../../../report/viewer/polyline.js";

/** @typedef {import("../../../report/viewer/plate.js").Point} Point */
/** @typedef {{piece: number, contour: number, kind: string, lines: Point[][]}} Contour What `contours.rs` writes. */

/** In millimetres: lines this near lie on each other. */
const SAME_PLACE = 1e-3;

/** @param {Contour} own */
export function numberOf({ piece, contour }) {
  return `${piece}.${contour}`;
}

/**
 * The nearest within `reach`. Of those that lie on each other, as roughing and finishing do, the first.
 * @param {Contour[]} contours @param {Point} point @param {number} reach
 */
export function contourAt(contours, point, reach) {
  let nearest;
  for (const contour of contours) {
    const distances = contour.lines.map((line) => nearestOn(line, point).away);
    const away = Math.min(...distances);
    if (away >= reach - SAME_PLACE) continue;
    nearest = contour;
    reach = away;
  }
  return nearest;
}

/** @param {Contour[]} contours */
function pathOf(contours) {
  return pathThrough(contours.flatMap((own) => own.lines));
}

/**
 * Those before the one with the index `first` are drawn as cut. With no first, all are drawn alike.
 * @param {CanvasRenderingContext2D} pen @param {Contour[]} contours @param {number} first @param {number} pixel
 */
export function drawProgress(pen, contours, first, pixel) {
  pen.lineCap = "round";
  paint(pen, pathOf(contours), null, COLOURS.ink, pixel);
  if (first < 0) return;
  paint(pen, pathOf(contours.slice(0, first)), null, "#c4ccd4", 4 * pixel);
  paint(pen, pathOf([contours[first]]), null, COLOURS.lead, 4 * pixel);
}
