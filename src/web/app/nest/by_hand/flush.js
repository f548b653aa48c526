// Lays a straight edge of the chosen pieces along one of the sheet or of a neighbour, with just the margin or the gap between.
import {
  cornersOf,
  motionOf,
  movedBy,
} from "../../../../report/viewer/plate.js";
import { apart, distanceToLine } from "../../../../report/viewer/polyline.js";
import {
  allowedTurnNear,
  middleOf,
  shifted,
  turned,
  turnedPoint,
} from "./moves.js";

/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../../report/viewer/plate.js").Contour} Contour */
/** @typedef {{from: Point, to: Point, room: number}} Side A straight edge, with the room to keep on its right. */

/** In millimetres. */
const SHORTEST_SIDE = 0.5;
/** In degrees: a turn this near to an allowed one is that, as no drawing is quite square. */
const NEARLY = 0.01;

/** @param {Side} side */
function sizeOf({ from, to }) {
  return apart(from, to);
}

/** @param {Side} side */
function angleOf({ from, to }) {
  return (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
}

/** @param {Side} side */
function centreOf({ from, to }) {
  return middleOf([...from, ...to]);
}

/** A stored contour has its material on its left. @param {Contour[]} contours @param {number} room @returns {Side[]} */
function sidesOf(contours, room) {
  return contours.flatMap((contour) =>
    contour.flatMap(([x, y, bulge], i) => {
      const [x1, y1] = contour[(i + 1) % contour.length];
      /** @type {Side} */
      const side = { from: [x, y], to: [x1, y1], room };
      return Math.abs(bulge) < 1e-6 && sizeOf(side) > SHORTEST_SIDE
        ? [side]
        : [];
    }),
  );
}

/** @param {Side} side @returns {Side} */
function reversed(side) {
  return { ...side, from: side.to, to: side.from };
}

/** @param {import("./editor.js").Editor} editor @param {import("../../../../report/viewer/plate.js").Placement} at @param {boolean} withHoles */
function sidesOfPiece({ board, nest }, at, withHoles) {
  const { outer, holes = [] } = board.partOf(at);
  const motion = motionOf(at);
  return sidesOf(withHoles ? [outer, ...holes] : [outer], nest.gap).map(
    (own) => {
      const from = movedBy(own.from, motion);
      const side = { ...own, from, to: movedBy(own.to, motion) };
      return at.mirrored ? reversed(side) : side;
    },
  );
}

export class Flush {
  /** That of the chosen pieces, once it is picked. @type {Side | null} */
  own = null;
  /** Those to pick from, and the one that is offered. @type {Side[]} */
  sides = [];
  offered = 0;

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    this.editor = editor;
  }

  begin() {
    const { editor } = this;
    if (!editor.isOpen || editor.lifted) return;
    const sides = editor
      .pieces()
      .flatMap((at) => sidesOfPiece(editor, at, false));
    this.own = null;
    this.sides = sides.sort((a, b) => sizeOf(b) - sizeOf(a));
    this.offered = 0;
    editor.setTool(sides.length ? "flush" : "");
    if (!sides.length)
      editor.note = "It has no straight edge. Bump it instead.";
    editor.update();
  }

  offerNext() {
    this.offered = (this.offered + 1) % this.sides.length;
    this.editor.update();
  }

  /** Takes the nearest within `reach`. @param {Point} point @param {number} reach */
  tap(point, reach) {
    let nearest;
    for (const side of this.sides) {
      const away = distanceToLine(point, side.from, side.to);
      if (away > reach) continue;
      nearest = side;
      reach = away;
    }
    return nearest && this.pick(nearest);
  }

  pick(side = this.sides[this.offered]) {
    if (this.own) return this.#lay(this.own, side);
    const away = (/** @type {Side} */ { from, to }) =>
      distanceToLine(centreOf(side), from, to);
    this.own = side;
    this.sides = this.#others().sort((a, b) => away(a) - away(b));
    this.offered = 0;
    this.editor.update();
  }

  #others() {
    const { editor } = this;
    const { width, height, outer, holes = [], placements } = editor.sheet;
    const corners = cornersOf([0, 0, width, height]);
    const outline =
      outer ?? /** @type {Contour} */ (corners.map((own) => [...own, 0]));
    const loose = new Set(editor.loose);
    const neighbours = placements.filter((_, index) => !loose.has(index));
    return [
      ...sidesOf([outline, ...holes], editor.nest.margin).map(reversed),
      ...neighbours.flatMap((at) => sidesOfPiece(editor, at, true)),
    ];
  }

  /** They go to the nearest place along it that is free. @param {Side} own @param {Side} other */
  #lay(own, other) {
    const { editor } = this;
    const about = centreOf(own);
    const along = angleOf(other);
    const wanted = along + 180 - angleOf(own);
    const degrees = allowedTurnNear(
      editor.nest,
      editor.pieces(),
      wanted,
      NEARLY,
    );
    // Seen from the other's start, with that along x: the room is then below it.
    const seen = (/** @type {Point} */ point) => {
      const [x, y] = turnedPoint(point, -along, other.from);
      return [x - other.from[0], y - other.from[1]];
    };
    const ends = [own.from, own.to].map((end) =>
      seen(turnedPoint(end, degrees, about)),
    );
    const [x] = seen(about);
    const half = Math.min(sizeOf(own), sizeOf(other)) / 2;
    const onward = Math.max(half, Math.min(sizeOf(other) - half, x)) - x;
    const aside = -other.room - Math.max(ends[0][1], ends[1][1]);
    const by = turnedPoint([onward, aside], along, [0, 0]);
    editor.setTool("");
    return editor.alter(
      (pieces) => shifted(turned(pieces, degrees, about), by),
      {
        along,
        reach: Math.max(sizeOf(own), sizeOf(other)),
      },
    );
  }
}
