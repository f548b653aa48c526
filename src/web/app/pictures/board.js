// One sheet of a nest on a stage, with the state of each part.
import { h, penOf } from "../../../report/viewer/dom.js";
import { writeOffcuts, writeOn } from "../../../report/viewer/lettering.js";
import { label } from "../../../report/viewer/notes.js";
import {
  COLOURS,
  boxOf,
  boxesMeet,
  drawPart,
  drawSheet,
  matrixOf,
  motionOf,
  movedBy,
  sightOf,
  traceOf,
} from "../../../report/viewer/plate.js";
import { apart, between } from "../../../report/viewer/polyline.js";
import { Stage } from "../../../report/viewer/stage.js";
import { length } from "../../../report/viewer/units.js";
import { drawPanelMarks } from "./panels.js";

/** @typedef {import("../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */
/** @typedef {import("../../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {import("../../../report/viewer/plate.js").Placement} Placement */

/** With more parts than this, only the chosen one has its number. */
const MOST_NUMBERS = 400;
/** In pixels: a part with a number is named too only if it is this high, and any shows its grain only if it is this wide. */
const HIGH_ENOUGH = 70;
const WIDE_ENOUGH = 16;
/** In pixels: how far inside its edge a part has its number or its pin. */
const INSET = 8;
export const CHOSEN_FILL = "#0072b248";

/** As its customer knows it. @param {Part} part */
export function nameOf(part) {
  return part.line?.name ?? part.id;
}

/** Of its pieces. One that has no cut plan yet is counted through. @param {Sheet} sheet */
export function numbersOn(sheet) {
  return sheet.placements.map((at, i) => at.piece ?? i + 1);
}

/**
 * A sheet with the bands and grain of its parts, and with their names where those fit. Sawn ones have their sizes too.
 * @param {CanvasRenderingContext2D} pen
 * @param {Stage} stage
 * @param {Sheet} sheet
 * @param {Part[]} parts
 * @param {{corner?: Point, isSawn?: boolean, isNumbered?: boolean}} [how] With where the sheet lies on the stage.
 */
export function drawNamed(pen, stage, sheet, parts, how = {}) {
  const [left, bottom] = how.corner ?? [0, 0];
  const byId = new Map(parts.map((part) => [part.id, part]));
  stage.inWorld(pen).translate(left, bottom);
  drawSheet(pen, sheet, parts, stage.pixel);
  writeOffcuts(pen, stage, sheet, new DOMMatrix().translate(left, bottom));
  const sight = sightOf(stage.inWorld(pen));
  for (const at of sheet.placements) {
    const part = /** @type {Part} */ (byId.get(at.part));
    const motion = motionOf({ ...at, x: at.x + left, y: at.y + bottom });
    const box = boxOf(traceOf(part).corners, motion);
    const width = box[2] - box[0];
    const height = box[3] - box[1];
    const isLarge = Math.max(width, height) * stage.scale >= WIDE_ENOUGH;
    if (!isLarge || !boxesMeet(box, sight)) continue;
    if (part.bands || part.grain) {
      const { a, b, c, d, e, f } = motion;
      pen.transform(a, b, c, d, e, f);
      drawPanelMarks(pen, part, stage.pixel);
      stage.inWorld(pen);
    }
    const size = how.isSawn ? [length(width, height)] : [];
    if (!how.isNumbered || height * stage.scale > HIGH_ENOUGH)
      writeOn(pen, stage, part, motion, [nameOf(part), ...size]);
  }
}

export class Board {
  stage = new Stage();
  /** @type {Part[]} */
  parts = [];
  /** @type {Sheet} */
  sheet = { width: 1, height: 1, repeat: 1, placements: [] };
  chosen = -1;
  /** The placements that are being moved, which are left to the overlay. @type {Set<number>} */
  away = new Set();
  /** @type {number[]} */
  clashes = [];
  /** For a sheet on the table: parts are numbered. */
  isNumbered = false;
  /** Draws over the parts and under their numbers. @type {(pen: CanvasRenderingContext2D) => void} */
  overlay = () => {};
  /** @type {Map<string, Part>} */
  #byId = new Map();

  constructor() {
    this.stage.onDraw = (pen) => this.#draw(pen);
  }

  /** @param {Part[]} parts @param {Sheet} sheet */
  show(parts, sheet) {
    this.hold(parts, sheet);
    this.chosen = -1;
    this.stage.fit([0, 0, sheet.width, sheet.height]);
  }

  /** The same, and the view stays. @param {Part[]} parts @param {Sheet} sheet */
  hold(parts, sheet) {
    this.parts = parts;
    this.sheet = sheet;
    this.#byId = new Map(parts.map((part) => [part.id, part]));
    this.stage.refresh();
  }

  /** @param {Placement} at */
  partOf(at) {
    return /** @type {Part} */ (this.#byId.get(at.part));
  }

  /** @param {Placement} at */
  boxOf(at) {
    return boxOf(traceOf(this.partOf(at)).points, motionOf(at));
  }

  /** @param {Placement} at @returns {Point} */
  middleOf(at) {
    const [x0, y0, x1, y1] = this.boxOf(at);
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  /** The placement under a point, or -1. Of several, a chosen one. @param {Point} point @param {number[]} [chosen] */
  at([x, y], chosen = [this.chosen]) {
    const pen = penOf(this.stage.canvas);
    const isUnder = (/** @type {Placement | undefined} */ at) => {
      const own = at && matrixOf(at).inverse().transformPoint({ x, y });
      return (
        own &&
        pen.isPointInPath(
          traceOf(this.partOf(at)).path,
          own.x,
          own.y,
          "evenodd",
        )
      );
    };
    pen.resetTransform();
    const { placements } = this.sheet;
    const own = chosen.find((index) => isUnder(placements[index]));
    return own ?? placements.findLastIndex(isUnder);
  }

  /**
   * Draws over parts.
   * @param {CanvasRenderingContext2D} pen
   * @param {Placement[]} placements
   * @param {[string | CanvasPattern | null, string, number]} style The fill, and the line's colour and its width in pixels.
   */
  mark(pen, placements, [inside, line, pixels]) {
    this.stage.inWorld(pen);
    for (const at of placements)
      drawPart(pen, this.partOf(at), at, [
        inside,
        line,
        pixels * this.stage.pixel,
      ]);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Placement[]} placements */
  hatch(pen, placements) {
    if (placements.length)
      this.mark(pen, placements, [this.#hatching(pen), COLOURS.fault, 2]);
  }

  /** @param {CanvasRenderingContext2D} pen */
  #draw(pen) {
    const { stage, sheet, isNumbered } = this;
    const { placements } = sheet;
    stage.layer(pen, "sheet", (own) => {
      const lying = placements.filter((_, i) => !this.away.has(i));
      const how = { isSawn: Boolean(sheet.cuts), isNumbered };
      drawNamed(own, stage, { ...sheet, placements: lying }, this.parts, how);
      stage.onScreen(own);
      for (const at of lying)
        if (at.pinned && !isNumbered) this.#pin(own, this.#spot(at));
    });
    this.overlay(stage.inWorld(pen));
    const chosen = placements[this.chosen];
    if (chosen) this.mark(pen, [chosen], [CHOSEN_FILL, COLOURS.rapid, 3]);
    this.hatch(
      pen,
      this.clashes.map((index) => placements[index]),
    );
    if (!isNumbered) return;
    stage.onScreen(pen);
    placements.forEach((at, i) => {
      if (placements.length <= MOST_NUMBERS || at === chosen)
        label(pen, String(at.piece ?? i + 1), ...this.#spot(at));
    });
  }

  /** On the screen, just inside the part's longest edge, which is on the part whatever its shape. @param {Placement} at */
  #spot(at) {
    const { points } = traceOf(this.partOf(at));
    const edges = points.map((from, i) => {
      const to = points[(i + 1) % points.length];
      return { from, to, size: apart(from, to) };
    });
    const { from, to, size } = edges.reduce((best, edge) =>
      edge.size > best.size + 1e-6 ? edge : best,
    );
    const [x, y] = between(from, to, 0.5);
    const by = (INSET * this.stage.pixel) / size;
    /** @type {Point} */
    const inside = [x - (to[1] - from[1]) * by, y + (to[0] - from[0]) * by];
    return this.stage.toScreen(...movedBy(inside, motionOf(at)));
  }

  /** @param {CanvasRenderingContext2D} pen @param {Point} spot */
  #pin(pen, [x, y]) {
    const pin = new Path2D(
      `M${x} ${y}l-6 -11a7.500 7.500 0 1 1 12 0zm-2.500 -15.500a2.500 2.500 0 1 0 0 -0.010z`,
    );
    Object.assign(pen, {
      fillStyle: COLOURS.ink,
      strokeStyle: "#ffffff",
      lineWidth: 3,
    });
    pen.stroke(pin);
    pen.fill(pin, "evenodd");
  }

  /** @param {CanvasRenderingContext2D} pen */
  #hatching(pen) {
    const tile = h("canvas", { width: 9, height: 9 });
    const tilePen = penOf(tile);
    tilePen.fillStyle = COLOURS.fault;
    tilePen.fillRect(0, 0, 2.5, 9);
    const pattern = pen.createPattern(tile, "repeat");
    pattern?.setTransform(new DOMMatrix().rotate(45).scale(this.stage.pixel));
    return pattern;
  }
}
