// One sheet's cut plan as the server previews it, and what lies where on it.
import { boxOf, matrixOf, movedBy } from "../../../report/viewer/plate.js";
import {
  apart,
  between,
  encloses,
  furthestFrom,
  lengthAlong,
  nearestOn,
  pointAlong,
} from "../../../report/viewer/polyline.js";

/** @typedef {import("../../../report/viewer/plate.js").Point} Point */
/** @typedef {{kind: "outline" | "hole" | "slit", index?: number}} PathId */
/** @typedef {{at: Point, width: number | null, line?: Point[]}} Tab */
/**
 * @typedef {object} PartPath A contour of a part, in the part's coordinates.
 * @property {Point[]} line
 * @property {Point[]} corners
 * @property {Record<"start" | "tabs" | "skip", string | null>} bars Why each kind of edit is not possible.
 * @property {number} tab_width
 */
/**
 * @typedef {object} PlannedPath How a piece's contour is cut, in the sheet's coordinates.
 * @property {PathId} id
 * @property {boolean} is_skipped
 * @property {Point | null} start
 * @property {boolean} is_start_by_hand
 * @property {Point[][]} leads
 * @property {Tab[]} tabs
 * @property {boolean} are_tabs_by_hand
 */
/**
 * @typedef {object} Preview What `toolpath/preview.rs` writes.
 * @property {Record<string, PartPath[]>} parts
 * @property {{placement: number, number: number, paths: PlannedPath[]}[]} pieces
 * @property {Point[][]} rapids
 * @property {number} rapid_length
 * @property {number} pierces
 * @property {boolean} has_leads
 * @property {import("../messages/messages.js").Diagnostic[]} warnings
 */
/** @typedef {import("../../../report/viewer/plate.js").Placement & {by_hand?: {turn?: number}}} Placement */
/** @typedef {{contour: Contour, tab: number, at: Point}} Handle A tab, or the start if `tab` is -1. */

/** In pixels: how far a start stands off, and how long a contour must be for its handles to leave it in sight. */
const STAND_OFF = 13;
const SHORTEST_WITH_HANDLES = 220;

/** One contour of one piece. Points are on the sheet. */
export class Contour {
  /** @param {Piece} piece @param {number} index @param {PartPath} drawn @param {PlannedPath} planned */
  constructor(piece, index, drawn, planned) {
    this.piece = piece;
    this.index = index;
    this.drawn = drawn;
    this.planned = planned;
  }

  get name() {
    const { kind, index = 0 } = this.planned.id;
    if (kind === "outline") return "Outline";
    return `${kind === "hole" ? "Hole" : "Open cut"} ${index + 1}`;
  }

  /** @returns {Handle[]} */
  get handles() {
    const { start, tabs } = this.planned;
    const all = tabs.map(({ at }, tab) => ({ contour: this, tab, at }));
    return start ? [{ contour: this, tab: -1, at: start }, ...all] : all;
  }

  /** Whether its handles show while its piece is not the chosen one. @param {number} pixel */
  showsHandles(pixel) {
    const { is_start_by_hand, are_tabs_by_hand } = this.planned;
    const isLong = this.length > SHORTEST_WITH_HANDLES * pixel;
    return isLong || is_start_by_hand || are_tabs_by_hand;
  }

  /** Where a handle is shown. A beam's start may lie right beside a tab, and then stands off along its lead. @param {Handle} handle @param {number} pixel */
  shownAt({ tab, at }, pixel) {
    const { tabs, leads } = this.planned;
    const pierce = leads[0]?.[0];
    const isCrowded = tabs.some((own) => apart(own.at, at) < STAND_OFF * pixel);
    if (tab >= 0 || !pierce || !isCrowded) return at;
    return between(at, pierce, (STAND_OFF * pixel) / apart(at, pierce));
  }

  /** Its nearest point, or a corner within `snap` of that. @param {Point} point */
  nearest(point, snap = 0) {
    const { at } = nearestOn(this.drawn.line, this.piece.toPart(point));
    const corner = this.drawn.corners.find((own) => apart(own, at) < snap);
    return this.piece.toSheet(corner ?? at);
  }

  /** The point that lies so much further clockwise. @param {Point} point @param {number} distance */
  clockwise(point, distance) {
    const { line } = this.drawn;
    const { along } = nearestOn(line, this.piece.toPart(point));
    const isOutline = this.planned.id.kind === "outline";
    const way = isOutline === this.piece.at.mirrored ? -1 : 1;
    return this.piece.toSheet(pointAlong(line, along + way * distance));
  }

  get length() {
    return lengthAlong(this.drawn.line);
  }

  /** Where it has the most room for another tab. */
  roomiest() {
    const taken = this.handles.map(({ at }) => this.piece.toPart(at));
    return this.piece.toSheet(furthestFrom(this.drawn.line, taken));
  }
}

export class Piece {
  /** @param {Preview["pieces"][0]} planned @param {number} turn From 0. @param {Placement} at @param {PartPath[]} paths */
  constructor(planned, turn, at, paths) {
    this.placement = planned.placement;
    this.number = planned.number;
    this.turn = turn;
    this.at = at;
    this.matrix = matrixOf(at);
    this.inverse = this.matrix.inverse();
    this.box = boxOf(paths[0].line, this.matrix);
    this.contours = paths.map(
      (path, i) => new Contour(this, i, path, planned.paths[i]),
    );
  }

  /** Of its box. @returns {Point} */
  get middle() {
    const [x0, y0, x1, y1] = this.box;
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  /** Whether any of its contours has an edit. */
  get isEdited() {
    return Object.keys(this.at.by_hand ?? {}).some((key) => key !== "turn");
  }

  /** @param {Point} point */
  toPart(point) {
    return movedBy(point, this.inverse);
  }

  /** @param {Point} point */
  toSheet(point) {
    return movedBy(point, this.matrix);
  }

  /** Whether a point of the sheet is on its material. @param {Point} point */
  covers(point) {
    const closed = this.contours.filter(
      (own) => own.planned.id.kind !== "slit",
    );
    const rings = closed.map(({ drawn }) => drawn.line);
    return encloses(rings, this.toPart(point));
  }
}

export class Plan {
  /** @param {import("../../../report/viewer/plate.js").Sheet} sheet @param {Preview} preview */
  constructor(sheet, preview) {
    this.sheet = sheet;
    this.preview = preview;
    /** In the order of cutting. */
    this.pieces = preview.pieces.map((planned, turn) => {
      const at = sheet.placements[planned.placement];
      return new Piece(planned, turn, at, preview.parts[at.part]);
    });
  }

  /** Its placements, as they are cut. */
  get order() {
    return this.pieces.map((own) => own.placement);
  }

  get isOrderByHand() {
    return this.pieces.some(({ at }) => at.by_hand?.turn);
  }

  /** @param {number} placement */
  piece(placement) {
    return this.pieces.find((own) => own.placement === placement);
  }

  /** Those whose boxes are within `reach` of a point. @param {Point} point @param {number} reach */
  #near([x, y], reach) {
    return this.pieces.filter(
      ({ box: [x0, y0, x1, y1] }) =>
        x > x0 - reach && x < x1 + reach && y > y0 - reach && y < y1 + reach,
    );
  }

  /** @param {Point} point */
  pieceAt(point) {
    return this.#near(point, 0).find((piece) => piece.covers(point));
  }

  /** The nearest within `reach`. On a piece, that is one of its own. @param {Point} point @param {number} reach */
  contourAt(point, reach) {
    const under = this.pieceAt(point);
    const pieces = under ? [under] : this.#near(point, reach);
    const contours = pieces.flatMap((piece) => piece.contours);
    return nearest(contours, (own) => apart(own.nearest(point), point), reach);
  }

  /** The nearest within so many `pixels` that is `wanted`. @param {Point} point @param {number} pixels @param {number} pixel @param {(handle: Handle) => boolean} wanted */
  handleAt(point, pixels, pixel, wanted) {
    const pieces = this.#near(point, (pixels + STAND_OFF) * pixel);
    const contours = pieces.flatMap((own) => own.contours);
    const handles = contours.flatMap((own) => own.handles).filter(wanted);
    const away = (/** @type {Handle} */ own) =>
      apart(own.contour.shownAt(own, pixel), point);
    return nearest(handles, away, pixels * pixel);
  }
}

/**
 * @template T
 * @param {T[]} things @param {(thing: T) => number} distanceOf @param {number} reach
 */
function nearest(things, distanceOf, reach) {
  /** @type {T | undefined} */
  let found;
  for (const thing of things) {
    const distance = distanceOf(thing);
    if (distance >= reach) continue;
    found = thing;
    reach = distance;
  }
  return found;
}
