// One sheet of a nest on a stage, with the state of each part.
import { h, penOf } from "../../report/viewer/dom.js";
import { label } from "../../report/viewer/notes.js";
import {
  COLOURS,
  boxOf,
  drawPart,
  drawSheet,
  matrixOf,
  traceOf,
} from "../../report/viewer/plate.js";
import { Stage } from "../../report/viewer/stage.js";
import { length } from "../../report/viewer/units.js";
import { drawPanelMarks } from "./panels.js";

/** @typedef {import("../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../report/viewer/plate.js").Part} Part */
/** @typedef {import("../../report/viewer/plate.js").Sheet} Sheet */
/** @typedef {import("../../report/viewer/plate.js").Placement} Placement */

/** With more parts than this, only the chosen one has its number. */
const MOST_NUMBERS = 400;
/** In pixels: about how wide a letter of a label is, and how high a line. */
const LETTER = 7.5;
const LINE = 14;

export class Board {
  stage = new Stage();
  /** @type {Part[]} */
  parts = [];
  /** @type {Sheet} */
  sheet = { width: 1, height: 1, repeat: 1, placements: [] };
  chosen = -1;
  /** Where the chosen part is while it is dragged. @type {Placement | null} */
  lifted = null;
  /** @type {number[]} */
  clashes = [];
  /** @type {import("../../report/viewer/plate.js").Box | null} */
  region = null;
  /** For a sheet on the table: parts are numbered. */
  isNumbered = false;
  /** Draws over the parts and under their numbers. @type {(pen: CanvasRenderingContext2D) => void} */
  overlay = () => {};

  constructor() {
    this.stage.onDraw = (pen) => this.#draw(pen);
  }

  /** @param {Part[]} parts @param {Sheet} sheet */
  show(parts, sheet) {
    [this.parts, this.sheet, this.chosen, this.region] = [
      parts,
      sheet,
      -1,
      null,
    ];
    this.stage.fit([0, 0, sheet.width, sheet.height]);
  }

  /** @param {Placement} at */
  partOf(at) {
    return /** @type {Part} */ (this.parts.find((part) => part.id === at.part));
  }

  /** @param {Placement} at */
  boxOf(at) {
    return boxOf(traceOf(this.partOf(at)).points, matrixOf(at));
  }

  /** @param {Placement} at @returns {Point} */
  middleOf(at) {
    const [x0, y0, x1, y1] = this.boxOf(at);
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  /** The placement under a point, or -1. Of several, the chosen one. @param {Point} point */
  at([x, y]) {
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
    return isUnder(this.sheet.placements[this.chosen])
      ? this.chosen
      : this.sheet.placements.findLastIndex(isUnder);
  }

  /** @param {CanvasRenderingContext2D} pen */
  #draw(pen) {
    const { stage, sheet, chosen, lifted, region } = this;
    const lying = sheet.placements.filter((_, i) => !lifted || i !== chosen);
    stage.layer(pen, "sheet", (own) => {
      drawSheet(own, { ...sheet, placements: lying }, this.parts, stage.pixel);
      if (sheet.cuts && lying.length <= MOST_NUMBERS)
        lying.forEach((at) => this.#panel(own, at));
    });
    const placements = lifted
      ? sheet.placements.with(chosen, lifted)
      : sheet.placements;
    /** @param {Placement | undefined} at @param {string | CanvasPattern | null} inside @param {string} line @param {number} pixels */
    const mark = (at, inside, line, pixels) =>
      at &&
      drawPart(stage.inWorld(pen), this.partOf(at), at, [
        inside,
        line,
        pixels * stage.pixel,
      ]);
    this.overlay(stage.inWorld(pen));
    mark(placements[chosen], "#56b4e9c0", COLOURS.rapid, 3);
    const hatching = this.#hatching(pen);
    for (const i of this.clashes)
      mark(placements[i], hatching, COLOURS.fault, 2);
    stage.onScreen(pen);
    placements.forEach((at, i) => {
      if (at.pinned && !this.isNumbered) this.#pin(pen, this.#spot(at));
      if (
        this.isNumbered &&
        (placements.length <= MOST_NUMBERS || i === chosen)
      )
        label(pen, String(at.piece ?? i + 1), ...this.#spot(at));
    });
    if (!region) return;
    Object.assign(stage.inWorld(pen), {
      strokeStyle: COLOURS.rapid,
      fillStyle: "#0072b214",
      lineWidth: 2 * stage.pixel,
    });
    pen.setLineDash([8 * stage.pixel, 5 * stage.pixel]);
    for (const act of [pen.fillRect, pen.strokeRect])
      act.call(
        pen,
        region[0],
        region[1],
        region[2] - region[0],
        region[3] - region[1],
      );
    pen.setLineDash([]);
  }

  /** A sawn part's bands and grain, with its name and size where those fit. @param {CanvasRenderingContext2D} pen In millimetres. @param {Placement} at */
  #panel(pen, at) {
    const { pixel } = this.stage;
    const part = this.partOf(at);
    const { a, b, c, d, e, f } = matrixOf(at);
    pen.save();
    pen.transform(a, b, c, d, e, f);
    drawPanelMarks(pen, part, pixel);
    pen.restore();
    const [x0, y0, x1, y1] = this.boxOf(at);
    const lines = [part.line?.name ?? part.id, length(x1 - x0, y1 - y0)];
    pen.save();
    pen.transform(pixel, 0, 0, -pixel, ...this.middleOf(at));
    lines.forEach((line, i) => {
      const fits = LETTER * line.length * pixel < x1 - x0;
      // The number of a piece goes before its name and size.
      if (fits && (this.isNumbered ? 5 : 2) * LINE * pixel < y1 - y0)
        label(pen, line, 0, (i - 0.5) * LINE);
    });
    pen.restore();
  }

  /** On the screen, just inside the part's longest edge, which is on the part whatever its shape. @param {Placement} at */
  #spot(at) {
    const [{ points }, inset] = [
      traceOf(this.partOf(at)),
      8 * this.stage.pixel,
    ];
    const edges = points.map((from, i) => [
      ...from,
      ...points[(i + 1) % points.length],
    ]);
    const size = (/** @type {number[]} */ [x0, y0, x1, y1]) =>
      Math.hypot(x1 - x0, y1 - y0);
    const longest = edges.reduce((best, edge) =>
      size(edge) > size(best) + 1e-6 ? edge : best,
    );
    const [[x0, y0, x1, y1], by] = [longest, inset / size(longest)];
    const { x, y } = matrixOf(at).transformPoint({
      x: (x0 + x1) / 2 - (y1 - y0) * by,
      y: (y0 + y1) / 2 + (x1 - x0) * by,
    });
    return this.stage.toScreen(x, y);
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
    Object.assign(penOf(tile), { fillStyle: COLOURS.fault }).fillRect(
      0,
      0,
      2.5,
      9,
    );
    const pattern = pen.createPattern(tile, "repeat");
    pattern?.setTransform(new DOMMatrix().rotate(45).scale(this.stage.pixel));
    return pattern;
  }
}
