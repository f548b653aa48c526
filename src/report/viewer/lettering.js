// Words on the shapes of a sheet, where they fit: the names of parts, and the labels and sizes of offcuts.
import { COLOURS, boxOf, movedBy, pointsOf, traceOf } from "./plate.js";
import { distanceToLine, encloses } from "./polyline.js";
import { length, roughStep } from "./units.js";

/** @typedef {import("./plate.js").Point} Point */
/** @typedef {import("./plate.js").Shape} Shape */
/** @typedef {import("./stage.js").Stage} Stage */

const LETTERS = "600 12px system-ui, sans-serif";
/** In pixels. */
const LETTER_LINE = 14;
/** The roomiest point of a shape is looked for on a grid with so many steps each way, among so many points of its contours. */
const GRID_STEPS = 12;
const MOST_RIM_POINTS = 600;

/** @type {WeakMap<Shape, {middle: Point, rings: Point[][]}>} */
const rooms = new WeakMap();

/** Its contours as points, and the point that is furthest from them. Of equals, that nearest to its middle. @param {Shape} shape */
export function roomOf(shape) {
  const known = rooms.get(shape);
  if (known) return known;
  const whole = [shape.outer, ...(shape.holes ?? [])].map(pointsOf);
  const stride = Math.ceil(whole.flat().length / MOST_RIM_POINTS);
  const rings = whole.map((ring) =>
    ring.filter((_, i) => i % stride === 0 || ring.length < 4 * stride),
  );
  const [x0, y0, x1, y1] = boxOf(traceOf(shape).points);
  /** @type {Point} */
  const centre = [(x0 + x1) / 2, (y0 + y1) / 2];
  const room = { middle: centre, rings };
  let best = -Infinity;
  for (let cell = 0; cell < GRID_STEPS ** 2; cell++) {
    /** @type {Point} */
    const point = [
      x0 + ((x1 - x0) * (cell % GRID_STEPS)) / GRID_STEPS,
      y0 + ((y1 - y0) * Math.floor(cell / GRID_STEPS)) / GRID_STEPS,
    ];
    if (!encloses(rings, point)) continue;
    let clear = Infinity;
    for (const ring of rings)
      ring.forEach((to, i) => {
        const from = ring[i - 1] ?? ring[ring.length - 1];
        clear = Math.min(clear, distanceToLine(point, from, to));
      });
    clear -= 0.05 * Math.hypot(point[0] - centre[0], point[1] - centre[1]);
    if (clear <= best) continue;
    best = clear;
    room.middle = point;
  }
  rooms.set(shape, room);
  return room;
}

/** Whether a box of these half sides round the shape's roomiest point stays on it. @param {Shape} shape @param {import("./plate.js").Motion} motion @param {Point} half */
function holdsBox(shape, { a, b, c, d }, [wide, high]) {
  const { middle, rings } = roomOf(shape);
  return [-1, -0.5, 0, 0.5, 1].every((across) =>
    [-1, 0, 1].every((up) =>
      encloses(rings, [
        middle[0] + a * across * wide + b * up * high,
        middle[1] + c * across * wide + d * up * high,
      ]),
    ),
  );
}

/**
 * Writes as many of the lines as fit, from the first: level, or else upright.
 * @param {CanvasRenderingContext2D} pen Its transform stays as it is.
 * @param {Stage} stage
 * @param {Shape} shape
 * @param {import("./plate.js").Motion} motion From the shape's coordinates to the stage's.
 * @param {string[]} lines
 */
export function writeOn(pen, stage, shape, motion, lines) {
  const [x0, y0, x1, y1] = boxOf(traceOf(shape).corners, motion);
  if (Math.min(x1 - x0, y1 - y0) * stage.scale < LETTER_LINE) return;
  pen.font = LETTERS;
  for (let count = lines.length; count > 0; count--) {
    const shown = lines.slice(0, count);
    const widths = shown.map((line) => pen.measureText(line).width);
    const wide = (Math.max(...widths) / 2 + 2) * stage.pixel;
    const high = (count * LETTER_LINE * stage.pixel) / 2;
    if (2 * wide > Math.max(x1 - x0, y1 - y0)) continue;
    const isLevel = holdsBox(shape, motion, [wide, high]);
    if (!isLevel && !holdsBox(shape, motion, [high, wide])) continue;
    pen.save();
    stage.onScreen(pen);
    pen.translate(...stage.toScreen(...movedBy(roomOf(shape).middle, motion)));
    if (!isLevel) pen.rotate(-Math.PI / 2);
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    pen.fillStyle = COLOURS.ink;
    shown.forEach((line, i) =>
      pen.fillText(line, 0, (i - (count - 1) / 2) * LETTER_LINE + 1),
    );
    return pen.restore();
  }
}

/** Two sides, no finer than is of use on the rack. @param {Shape} offcut */
export function offcutSize(offcut) {
  const [x0, y0, x1, y1] = boxOf(traceOf(offcut).points);
  const step = roughStep();
  const sides = [x1 - x0, y1 - y0];
  return length(...sides.map((side) => step * Math.floor(side / step + 1e-6)));
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Stage} stage
 * @param {import("./plate.js").Plate} sheet
 * @param {import("./plate.js").Motion} [frame] From the sheet's coordinates to the stage's.
 */
export function writeOffcuts(pen, stage, sheet, frame = new DOMMatrix()) {
  sheet.offcuts?.forEach((offcut, i) => {
    const name = sheet.offcut_labels?.[i] ?? "Offcut";
    const holes = [...(offcut.holes ?? []), ...(sheet.keep_out ?? [])];
    const clear = sheet.keep_out ? { ...offcut, holes } : offcut;
    writeOn(pen, stage, clear, frame, [name, offcutSize(offcut)]);
  });
}
