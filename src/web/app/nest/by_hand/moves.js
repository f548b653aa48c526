// Where pieces come to lie when they are shifted, turned or flipped together, and which angles they may take.
import { boxOf, cornersOf } from "../../../../report/viewer/plate.js";
import { units } from "../../../../report/viewer/units.js";
import { typedLength } from "../../fields/sizes.js";
import { Refusal } from "../../server/api.js";

/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../../report/viewer/plate.js").Placement} Placement */
/** @typedef {import("../store.js").Nest} Nest */
/** @typedef {import("../../pictures/board.js").Board} Board */

/** In degrees: the step for one piece that may take any angle, and that for several. */
const FREE_STEP = 15;
const GROUP_STEP = 90;
/** In degrees. The server takes angles this near for the same. */
const SAME_ANGLE = 1e-8;
/** In millimetres, as far as a part may lie from its sheet's corner. */
const FURTHEST = 200_000;

/** From 0 to 360, without the last bits of rounding. @param {number} degrees */
export function plainAngle(degrees) {
  return Number((((degrees % 360) + 360) % 360).toFixed(9)) % 360;
}

/** The shortest turn from one angle to another. @param {number} from @param {number} to */
function turnBetween(from, to) {
  return plainAngle(to - from + 180) - 180;
}

/** Round them all. @param {Board} board @param {Placement[]} pieces */
export function boxRound(board, pieces) {
  return boxOf(pieces.flatMap((at) => cornersOf(board.boxOf(at))));
}

/** @param {import("../../../../report/viewer/plate.js").Box} box @returns {Point} */
export function middleOf([x0, y0, x1, y1]) {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}

/** @param {Placement[]} pieces @param {Point} by */
export function shifted(pieces, [x, y]) {
  return pieces.map((at) => ({ ...at, x: at.x + x, y: at.y + y }));
}

/** @param {Point} point @param {number} degrees @param {Point} about @returns {Point} */
export function turnedPoint(point, degrees, about) {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  const x = point[0] - about[0];
  const y = point[1] - about[1];
  return [about[0] + x * cos - y * sin, about[1] + x * sin + y * cos];
}

/** @param {Placement[]} pieces @param {number} degrees @param {Point} about */
export function turned(pieces, degrees, about) {
  return pieces.map((at) => {
    const [x, y] = turnedPoint([at.x, at.y], degrees, about);
    return { ...at, x, y, rotation: plainAngle(at.rotation + degrees) };
  });
}

/** Each where it lies, and at its own angle. @param {Board} board @param {Placement[]} pieces */
export function flipped(board, pieces) {
  return pieces.map((at) => {
    const other = { ...at, mirrored: !at.mirrored };
    const from = board.middleOf(other);
    const to = board.middleOf(at);
    return shifted([other], [to[0] - from[0], to[1] - from[1]])[0];
  });
}

/** `null` if it may take any. @param {Nest} nest @param {string} part */
export function anglesOf(nest, part) {
  return nest.any_angle?.includes(part) ? null : nest.turns[part][0];
}

/** The parts of those pieces that may not lie so, once they are turned. @param {Nest} nest @param {Placement[]} pieces */
export function overturned(nest, pieces, degrees = 0) {
  const mayLie = (/** @type {Placement} */ at) =>
    anglesOf(nest, at.part)?.some(
      (own) => Math.abs(turnBetween(at.rotation + degrees, own)) < SAME_ANGLE,
    ) ?? true;
  return [...new Set(pieces.filter((at) => !mayLie(at)).map((at) => at.part))];
}

/** The turns that all may make together. `null` if they may make any. @param {Nest} nest @param {Placement[]} pieces */
function commonTurns(nest, pieces) {
  const limited = pieces.find((at) => anglesOf(nest, at.part));
  if (!limited) return null;
  return (anglesOf(nest, limited.part) ?? [])
    .map((angle) => angle - limited.rotation)
    .filter((turn) => !overturned(nest, pieces, turn).length);
}

/** To the next angle that all may take, or else a quarter turn. @param {Nest} nest @param {Placement[]} pieces @param {1 | -1} way */
export function nextTurn(nest, pieces, way) {
  const step = pieces.length > 1 ? GROUP_STEP : FREE_STEP;
  const first = pieces.length > 1 ? 0 : pieces[0].rotation;
  const turns =
    commonTurns(nest, pieces) ??
    Array.from({ length: 360 / step }, (_, i) => i * step - first);
  const ahead = turns.map((turn) => plainAngle(way * turn));
  const least = Math.min(...ahead.filter((turn) => turn > 1e-6));
  return way * (least < 360 ? least : GROUP_STEP);
}

/** A turn that all may make, if there is one within `reach` of this. @param {Nest} nest @param {Placement[]} pieces @param {number} degrees @param {number} reach */
export function allowedTurnNear(nest, pieces, degrees, reach) {
  const off = (/** @type {number} */ turn) =>
    Math.abs(turnBetween(degrees, turn));
  const near = commonTurns(nest, pieces)?.filter((turn) => off(turn) <= reach);
  return near?.toSorted((a, b) => off(a) - off(b))[0] ?? degrees;
}

/** In millimetres, of what was typed. It may have a sign, a fraction or a unit of its own. @param {string} text */
export function lengthOnSheet(text) {
  const length = typedLength(text);
  if (Math.abs(length) <= FURTHEST) return length;
  throw new Refusal({
    message: "this is no length on a sheet",
    help: `type a number, as in ${units.inches ? "1.5 or 1 1/2" : "12.5"}`,
  });
}
