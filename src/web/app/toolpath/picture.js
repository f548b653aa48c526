// Draws a sheet's cut plan, with the starts and tabs that the operator can take hold of.
import { roomOf } from "../../../report/viewer/lettering.js";
import {
  COLOURS,
  PLAIN_FILL,
  drawSheet,
  paint,
} from "../../../report/viewer/plate.js";
import { pathThrough } from "../../../report/viewer/polyline.js";

/** @typedef {import("./editor.js").ToolpathEditor} ToolpathEditor */
/** @typedef {import("./plan.js").Contour} Contour */
/** @typedef {import("./plan.js").Plan} Plan */
/** @typedef {import("./plan.js").Point} Point */
/** @typedef {import("../../../report/viewer/stage.js").Stage} Stage */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */
/** @typedef {CanvasRenderingContext2D} Pen */

const CHOSEN = "#56b4e9";
const TAB = COLOURS.mark;
/** In pixels: the half widths of a handle, of one on the chosen piece, and of the chosen one. */
const SMALL = 3.5;
const MIDDLING = 5.5;
const LARGE = 8;
/** A piece that is smaller than this on the screen gets no number and no handles. */
const SMALLEST_MARKED = 18;

/** As in "1st". @param {number} number */
export function ordinal(number) {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return number + ((!isTeen && ["", "st", "nd", "rd"][number % 10]) || "th");
}

/** @param {Contour[]} contours */
function onSheet(contours) {
  const path = new Path2D();
  for (const { drawn, piece } of contours)
    path.addPath(pathThrough([drawn.line]), piece.matrix);
  return path;
}

/** A start is round, and a tab square. One that the operator has placed is filled. */
function drawHandle(
  /** @type {Pen} */ pen,
  /** @type {Point} */ [x, y],
  /** @type {{size: number, isTab: boolean, isByHand: boolean}} */ look,
) {
  const { size, isTab, isByHand } = look;
  const path = new Path2D();
  if (isTab) path.rect(x - size, y - size, 2 * size, 2 * size);
  else path.arc(x, y, size, 0, 2 * Math.PI);
  const colour = isTab ? TAB : COLOURS.lead;
  paint(pen, path, isByHand ? colour : "#ffffff", colour, 2);
}

/** @param {Pen} pen In pixels. @param {Stage} stage @param {Contour} contour @param {(tab: number) => number} sizeOf */
function drawHandles(pen, stage, contour, sizeOf) {
  const { is_start_by_hand, are_tabs_by_hand } = contour.planned;
  for (const handle of contour.handles) {
    const isTab = handle.tab >= 0;
    const at = stage.toScreen(...contour.shownAt(handle, stage.pixel));
    const isByHand = isTab ? are_tabs_by_hand : is_start_by_hand;
    drawHandle(pen, at, { size: sizeOf(handle.tab), isTab, isByHand });
  }
}

/** @param {Pen} pen In millimetres. @param {Plan} plan @param {number} pixel */
function drawCuts(pen, plan, pixel) {
  const contours = plan.pieces.flatMap((piece) => piece.contours);
  const planned = contours.map((own) => own.planned);
  const skipped = contours.filter((own) => own.planned.is_skipped);
  const cut = contours.filter((own) => !own.planned.is_skipped);
  pen.setLineDash([5 * pixel, 4 * pixel]);
  paint(
    pen,
    pathThrough(plan.preview.rapids),
    null,
    `${COLOURS.rapid}99`,
    pixel,
  );
  paint(pen, onSheet(skipped), null, COLOURS.fault, 3 * pixel);
  pen.setLineDash([]);
  paint(pen, onSheet(cut), null, COLOURS.ink, 1.2 * pixel);
  const leads = planned.flatMap((own) => own.leads);
  paint(pen, pathThrough(leads), null, COLOURS.lead, 2 * pixel);
  const tabs = planned.flatMap((own) => own.tabs.map((tab) => tab.line ?? []));
  paint(pen, pathThrough(tabs), null, TAB, 5 * pixel);
}

/** Each piece's number, or its turn while those are being given. @param {Pen} pen In pixels. @param {Stage} stage @param {ToolpathEditor} editor @param {Part[]} parts */
function drawMarks(pen, stage, { plan, tool, nextTurn }, parts) {
  const byId = new Map(parts.map((part) => [part.id, part]));
  pen.font = "600 12px system-ui, sans-serif";
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  for (const piece of plan.pieces) {
    const [x0, y0, x1, y1] = piece.box;
    if (Math.max(x1 - x0, y1 - y0) * stage.scale < SMALLEST_MARKED) continue;
    for (const contour of piece.contours)
      if (contour.showsHandles(stage.pixel))
        drawHandles(pen, stage, contour, () => SMALL);
    const isOrdering = tool === "order";
    const text = isOrdering ? ordinal(piece.turn + 1) : String(piece.number);
    const part = byId.get(piece.at.part);
    const spot = part ? piece.toSheet(roomOf(part).middle) : piece.middle;
    const [x, y] = stage.toScreen(...spot);
    pen.strokeStyle = "#ffffff";
    pen.lineWidth = 4;
    pen.strokeText(text, x, y);
    const isGiven = isOrdering && piece.turn < nextTurn;
    pen.fillStyle = isGiven ? COLOURS.rapid : COLOURS.ink;
    pen.fillText(text, x, y);
  }
}

/** @param {Pen} pen @param {Stage} stage @param {ToolpathEditor} editor @param {Part[]} parts */
export function drawToolpath(pen, stage, editor, parts) {
  const { plan, piece, contour, choice, held } = editor;
  stage.layer(pen, "plate", (own) =>
    drawSheet(own, plan.sheet, parts, stage.pixel, PLAIN_FILL),
  );
  if (contour) {
    const width = 7 * stage.pixel;
    paint(stage.inWorld(pen), onSheet([contour]), null, CHOSEN, width);
  }
  stage.layer(pen, "plan", (own) => {
    drawCuts(own, plan, stage.pixel);
    drawMarks(stage.onScreen(own), stage, editor, parts);
  });
  stage.onScreen(pen);
  for (const own of piece?.contours ?? [])
    drawHandles(pen, stage, own, (tab) =>
      own === contour && tab === choice.tab ? LARGE : MIDDLING,
    );
  if (held)
    drawHandle(pen, stage.toScreen(...held.at), {
      size: LARGE,
      isTab: held.isTab,
      isByHand: true,
    });
}
