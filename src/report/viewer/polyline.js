// Places along a line of points.

/** @typedef {import("./plate.js").Point} Point */

/** @param {Point} from @param {Point} to */
export function apart(from, to) {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

/** @param {Point} from @param {Point} to @param {number} share @returns {Point} */
export function between([x0, y0], [x1, y1], share) {
  return [x0 + (x1 - x0) * share, y0 + (y1 - y0) * share];
}

/** @param {Point[]} line */
export function lengthAlong(line) {
  return line.reduce((sum, to, i) => sum + apart(line[i - 1] ?? to, to), 0);
}

/** Where on the way from `from` to `to` a point is nearest, from 0 to 1. @param {Point} point @param {Point} from @param {Point} to */
export function shareNearest([x, y], [x0, y0], [x1, y1]) {
  const across = x1 - x0;
  const up = y1 - y0;
  const along = ((x - x0) * across + (y - y0) * up) / (across ** 2 + up ** 2);
  return Math.max(0, Math.min(1, along || 0));
}

/** @param {Point} point @param {Point} from @param {Point} to */
export function distanceToLine(point, from, to) {
  return apart(point, between(from, to, shareNearest(point, from, to)));
}

/** The line's nearest point, how far along the line that is, and how far from `point`. @param {Point[]} line @param {Point} point */
export function nearestOn(line, point) {
  let best = { at: line[0], along: 0, away: Infinity };
  let walked = 0;
  line.forEach((to, i) => {
    const from = line[i - 1] ?? to;
    const length = apart(from, to);
    const share = shareNearest(point, from, to);
    const at = between(from, to, share);
    const away = apart(at, point);
    if (away < best.away) best = { at, along: walked + share * length, away };
    walked += length;
  });
  return best;
}

/** The point so far along a closed line, in any lap. @param {Point[]} line @param {number} along */
export function pointAlong(line, along) {
  const whole = lengthAlong(line);
  let left = ((along % whole) + whole) % whole;
  for (let i = 1; i < line.length; i++) {
    const length = apart(line[i - 1], line[i]);
    if (left < length) return between(line[i - 1], line[i], left / length);
    left -= length;
  }
  return line[0];
}

/** Whether a point is inside an odd number of rings, each of which closes by itself. @param {Point[][]} rings @param {Point} point */
export function encloses(rings, [x, y]) {
  let isInside = false;
  for (const ring of rings)
    ring.forEach((to, i) => {
      const from = ring[i - 1] ?? ring[ring.length - 1];
      if (from[1] > y === to[1] > y) return;
      const share = (y - from[1]) / (to[1] - from[1]);
      if (x < from[0] + share * (to[0] - from[0])) isInside = !isInside;
    });
  return isInside;
}

/** The middle of the longest stretch of a closed line that has none of `points`. @param {Point[]} line @param {Point[]} points */
export function furthestFrom(line, points) {
  const whole = lengthAlong(line);
  const marks = points.map((point) => nearestOn(line, point).along);
  marks.sort((a, b) => a - b);
  const stretches = marks.map((from, i) => ({
    from,
    length: (marks[i + 1] ?? marks[0] + whole) - from,
  }));
  const [longest] = stretches.sort((a, b) => b.length - a.length);
  return pointAlong(line, longest ? longest.from + longest.length / 2 : 0);
}

/** @param {Point[][]} lines */
export function pathThrough(lines) {
  const path = new Path2D();
  for (const line of lines.filter((own) => own.length)) {
    path.moveTo(...line[0]);
    line.forEach((point) => path.lineTo(...point));
  }
  return path;
}
