// Which line of a drawing a tap is meant for.
import {
  LEAST_BULGE,
  arcOf,
  pointOnArc,
} from "../../../../report/viewer/plate.js";
import {
  apart,
  between,
  shareNearest,
} from "../../../../report/viewer/polyline.js";

/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */

/** @param {number[]} edge From x and y, to x and y, and its bulge. @param {Point} point @returns {Point} */
function nearestOnEdge([x0, y0, x1, y1, bulge], point) {
  if (Math.abs(bulge) < LEAST_BULGE)
    return between([x0, y0], [x1, y1], shareNearest(point, [x0, y0], [x1, y1]));
  const arc = arcOf(x0, y0, x1, y1, bulge);
  const middle = arc.from + arc.sweep / 2;
  const aside = Math.atan2(point[1] - arc.y, point[0] - arc.x) - middle;
  const shortest = Math.atan2(Math.sin(aside), Math.cos(aside));
  const share = 0.5 + shortest / arc.sweep;
  return pointOnArc(arc, Math.max(0, Math.min(1, share || 0)));
}

/** The drawn edge that is nearest to a tap, and its point there. @param {number[][]} drawn @param {Point} tap @param {number} reach */
export function lineNear(drawn, tap, reach) {
  let found = null;
  for (const edge of drawn) {
    const at = nearestOnEdge(edge, tap);
    if (apart(at, tap) >= reach) continue;
    found = { edge, at };
    reach = apart(at, tap);
  }
  return found;
}
