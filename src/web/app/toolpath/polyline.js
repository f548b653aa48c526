// Places along a line of points.

/** @typedef {import("../../../report/viewer/plate.js").Point} Point */

/** @param {Point} from @param {Point} to */
export function apart(from, to) {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** @param {Point} from @param {Point} to @param {number} share @returns {Point} */
export function between([x0, y0], [x1, y1], share) {
  return [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
}

/** @param {Point[]} line */
export function lengthOf(line) {
  return line.reduce((sum, to, i) => sum + apart(line[i - 1] ?? to, to), 0);
}

/** The line's nearest point, how far along the line that is, and how far from `point`. @param {Point[]} line @param {Point} point */
export function nearestOn(line, point) {
  let best = { at: line[0], along: 0, away: Infinity };
  let walked = 0;
  line.forEach((to, i) => {
    const from = line[i - 1] ?? to;
    const length = apart(from, to);
    const ahead =
      (point[0] - from[0]) * (to[0] - from[0]) +
      (point[1] - from[1]) * (to[1] - from[1]);
    const share = Math.max(0, Math.min(1, ahead / length ** 2 || 0));
    const at = between(from, to, share);
    const away = apart(at, point);
    if (away < best.away) best = { at, along: walked + share * length, away };
    walked += length;
  });
  return best;
}

/** The point so far along a closed line, in any lap. @param {Point[]} line @param {number} along */
export function pointAlong(line, along) {
  const whole = lengthOf(line);
  let left = ((along % whole) + whole) % whole;
  for (let i = 1; i < line.length; i++) {
    const length = apart(line[i - 1], line[i]);
    if (left < length) return between(line[i - 1], line[i], left / length);
    left -= length;
  }
  return line[0];
}

/** Whether a closed line goes round a point. @param {Point[]} line @param {Point} point */
export function encloses(line, [x, y]) {
  const crosses = (/** @type {Point} */ [x1, y1], /** @type {number} */ i) => {
    const [x0, y0] = line[i - 1] ?? [x1, y1];
    return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  };
  return line.filter(crosses).length % 2 === 1;
}

/** The middle of the longest stretch of a closed line that has none of `points`. @param {Point[]} line @param {Point[]} points */
export function furthestFrom(line, points) {
  const whole = lengthOf(line);
  const marks = points.map((point) => nearestOn(line, point).along);
  marks.sort((a, b) => a - b);
  const stretches = marks.map((from, i) => ({
    from,
    length: (marks[i + 1] ?? marks[0] + whole) - from,
  }));
  const [longest] = stretches.sort((a, b) => b.length - a.length);
  return pointAlong(line, longest ? longest.from + longest.length / 2 : 0);
}
