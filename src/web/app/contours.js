// The contours of a sheet in the order of cutting: which one is tapped, and which are still to be cut.
import { COLOURS, paint } from "../../report/viewer/plate.js";

/** @typedef {import("../../report/viewer/plate.js").Point} Point */
/** @typedef {{piece: number, contour: number, kind: string, lines: Point[][]}} Contour What `contours.rs` writes. */

/** @param {Contour} own */
export function numberOf({ piece, contour }) {
  return `${piece}.${contour}`;
}

/** @param {Point} point @param {Point} from @param {Point} to */
function distance([x, y], [x0, y0], [x1, y1]) {
  const [across, up] = [x1 - x0, y1 - y0];
  const along = ((x - x0) * across + (y - y0) * up) / (across ** 2 + up ** 2);
  const share = Math.max(0, Math.min(1, along || 0));
  return Math.hypot(x0 + across * share - x, y0 + up * share - y);
}

/**
 * The nearest within `reach`. Of those that lie on each other, as roughing and finishing do, the first.
 * @param {Contour[]} contours @param {Point} point @param {number} reach
 */
export function contourAt(contours, point, reach) {
  let nearest;
  for (const contour of contours)
    for (const line of contour.lines)
      line.forEach((to, i) => {
        const away = distance(point, line[i - 1] ?? to, to);
        if (away < reach - 1e-3) [nearest, reach] = [contour, away];
      });
  return /** @type {Contour | undefined} */ (nearest);
}

/** @param {Contour[]} contours */
function pathOf(contours) {
  const path = new Path2D();
  for (const line of contours.flatMap((own) => own.lines)) {
    path.moveTo(...line[0]);
    line.forEach((point) => path.lineTo(...point));
  }
  return path;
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
