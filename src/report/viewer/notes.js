// The signs on the picture of a program: direction, order, faults and the head. All draw in pixels.
import { COLOURS, paint } from "./plate.js";
import { KINDS } from "./program.js";

/** @typedef {import("./stage.js").Stage} Stage */

/** In pixels: a contour shorter than this gets its arrow and number only when it is zoomed in on. */
const LEAST_NOTED = 90;
const MOST_NOTES = 500;

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {string} text
 * @param {number} x @param {number} y
 */
export function label(pen, text, x, y) {
  Object.assign(pen, {
    font: "600 12px system-ui, sans-serif",
    textAlign: "center",
    textBaseline: "middle",
    lineJoin: "round",
  });
  pen.strokeStyle = "#ffffff";
  pen.lineWidth = 3;
  pen.fillStyle = COLOURS.ink;
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** @type {WeakMap<object, {longest: number, total: number}[]>} */
const measured = new WeakMap();

/**
 * For each stroke: its longest move, and its length.
 * @param {import("./program.js").Program} program
 * @param {import("./program.js").Playback["strokes"]} strokes
 */
function measuresOf(program, strokes) {
  const measure = (/** @type {number[]} */ stroke, /** @type {number} */ i) => {
    const end = strokes[i + 1]?.[3] ?? program.size;
    let longest = stroke[3];
    let total = 0;
    for (let move = longest; move < end; move++) {
      const kind = program.kind(move);
      if (kind === KINDS.rapid || kind === KINDS.jump) break;
      total += program.length(move);
      if (program.length(move) > program.length(longest)) longest = move;
    }
    return { longest, total };
  };
  const measures = measured.get(strokes) ?? strokes.map(measure);
  measured.set(strokes, measures);
  return measures;
}

/**
 * An arrow on the longest move of each contour, and its number beside that, where there is room.
 * @param {CanvasRenderingContext2D} pen
 * @param {Stage} stage
 * @param {import("./program.js").Program} program
 * @param {import("./program.js").Playback["strokes"]} strokes
 * @param {{kerf: number, hidden: Set<number>, numbers?: string[]}} style With the operations that are hidden.
 */
export function drawOrder(
  pen,
  stage,
  program,
  strokes,
  { kerf, hidden, numbers },
) {
  const measures = measuresOf(program, strokes);
  const size = 6 + Math.min(10, 0.6 * kerf * stage.scale);
  /** @type {import("./plate.js").Point[]} */
  const noted = [];
  for (let i = 0; i < strokes.length && noted.length < MOST_NOTES; i++) {
    if (hidden.has(program.operation(strokes[i][3]))) continue;
    const { longest, total } = measures[i];
    if (total * stage.scale < LEAST_NOTED) continue;
    const [x, y] = stage.toScreen(...program.point(longest, 0.5));
    const [u, v] = stage.toScreen(...program.point(longest, 0.51));
    if (x < 0 || y < 0 || x > stage.width || y > stage.height) continue;
    const angle = Math.atan2(v - y, u - x);
    /** @type {import("./plate.js").Point} */
    const beside = [
      x - (size + 7) * Math.sin(angle),
      y + (size + 7) * Math.cos(angle),
    ];
    if (
      noted.some(
        (other) =>
          Math.abs(other[0] - beside[0]) < 26 &&
          Math.abs(other[1] - beside[1]) < 14,
      )
    )
      continue;
    const arrow = new Path2D();
    for (const turn of [0, 2.5, -2.5, 0])
      arrow.lineTo(
        x + size * Math.cos(angle + turn),
        y + size * Math.sin(angle + turn),
      );
    paint(pen, arrow, COLOURS.ink, "#ffffff", 1);
    label(pen, numbers?.[i] ?? String(i + 1), ...beside);
    noted.push(beside);
  }
}

/**
 * A ringed cross for a fault, and a triangle for a caution.
 * @param {CanvasRenderingContext2D} pen
 * @param {Stage} stage
 * @param {import("./program.js").Playback} playback
 */
export function drawFaults(pen, stage, { faults, cautions }) {
  const places = (/** @type {typeof faults} */ all) =>
    all.slice(0, 2000).map((fault) => stage.toScreen(...fault.at));
  Object.assign(pen, {
    fillStyle: COLOURS.caution,
    strokeStyle: COLOURS.ink,
    lineWidth: 1,
  });
  for (const [x, y] of places(cautions)) {
    const sign = new Path2D(`M${x} ${y - 9}l8 14h-16z`);
    pen.fill(sign);
    pen.stroke(sign);
  }
  Object.assign(pen, { strokeStyle: COLOURS.fault, lineWidth: 2.5 });
  for (const [x, y] of places(faults))
    pen.stroke(
      new Path2D(
        `M${x - 6} ${y - 6}l12 12m-12 0l12-12M${x - 13} ${y}a13 13 0 1 0 0-0.01`,
      ),
    );
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./plate.js").Point} at
 * @param {boolean} isLit
 */
export function drawHead(pen, [x, y], isLit) {
  const sight = new Path2D(
    `M${x - 8} ${y}a8 8 0 1 0 0-0.01h-7m23 0h7m-15-8v-7m0 23v7`,
  );
  Object.assign(pen, {
    fillStyle: isLit ? "#ffb000" : "#ffffff80",
    strokeStyle: COLOURS.ink,
    lineWidth: 2,
  });
  pen.fill(sight);
  pen.stroke(sight);
}
