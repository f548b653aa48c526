// What taps and drags on the picture of a toolpath do.
import { traceOf } from "../../../report/viewer/plate.js";
import { apart, encloses, nearestOn } from "../../../report/viewer/polyline.js";
import { Refusal } from "../server/api.js";

/** @typedef {import("./editor.js").ToolpathEditor} ToolpathEditor */
/** @typedef {import("./plan.js").Handle} Handle */
/** @typedef {import("./plan.js").Point} Point */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */
/** @typedef {import("../../../report/viewer/stage.js").Stage} Stage */

/** In pixels: how near a tap must come to a contour or to a handle of the chosen piece, and to any other handle. */
const REACH = 16;
const SHORT_REACH = 8;
/** A start this near to a corner goes there. */
const CORNER_SNAP = 7;

/** @param {ToolpathEditor} editor @param {Stage} stage @param {Point} point */
function handleAt({ plan, tool, choice }, stage, point) {
  const suitsTool = (/** @type {Handle} */ { tab }) =>
    tool === "choose" || tool === (tab < 0 ? "start" : "tabs");
  const isShown = (/** @type {Handle} */ handle) =>
    suitsTool(handle) && handle.contour.showsHandles(stage.pixel);
  const isOfChosen = (/** @type {Handle} */ handle) =>
    suitsTool(handle) && handle.contour.piece.placement === choice.piece;
  return (
    plan.handleAt(point, SHORT_REACH, stage.pixel, isShown) ??
    plan.handleAt(point, REACH, stage.pixel, isOfChosen)
  );
}

/**
 * Takes hold of a start or a tab, which then follows the pointer round its contour.
 * @param {ToolpathEditor} editor @param {Stage} stage @param {Point} point
 * @returns {import("../../../report/viewer/stage.js").Drag | null}
 */
export function grab(editor, stage, point) {
  const handle = handleAt(editor, stage, point);
  if (!handle) return null;
  const { contour, tab } = handle;
  const snap = tab < 0 && !contour.planned.tabs.length ? CORNER_SNAP : 0;
  let { at } = handle;
  editor.choose(contour, tab);
  return {
    move(to) {
      at = contour.nearest(to, snap * stage.pixel);
      editor.held = { at, isTab: tab >= 0 };
      stage.redraw();
    },
    end(hasMoved) {
      if (hasMoved) editor.moveHandle(handle, at);
    },
  };
}

/** Whether a point is in a pocket of a piece, or within `reach` of one. @param {Part[]} parts @param {import("./plan.js").Piece} piece @param {Point} point @param {number} reach */
function isAtPocket(parts, piece, point, reach) {
  const own = piece.toPart(point);
  const pockets = parts.find((part) => part.id === piece.at.part)?.pockets;
  return pockets?.some(({ outer }) => {
    const { points: corners } = traceOf({ outer });
    const points = [...corners, corners[0]];
    return encloses([points], own) || nearestOn(points, own).away < reach;
  });
}

/** @param {ToolpathEditor} editor @param {Stage} stage @param {Point} point @param {Part[]} parts */
export function tap(editor, stage, point, parts) {
  const { plan, tool } = editor;
  const contour = plan.contourAt(point, REACH * stage.pixel);
  const piece = plan.pieceAt(point) ?? contour?.piece;
  editor.choose(contour ?? piece?.contours[0]);
  if (piece && tool === "order") editor.cutNext(piece);
  const reach = contour
    ? apart(contour.nearest(point), point)
    : SHORT_REACH * stage.pixel;
  if (tool === "skip" && piece && isAtPocket(parts, piece, point, reach)) {
    editor.refusal = new Refusal({
      message: "a pocket or a drilled hole cannot be skipped",
      help: "leave its layer out in the step Parts; to skip the outline, tap it clear of any pocket",
    });
    return editor.onChange();
  }
  if (!contour) return;
  if (tool === "skip") editor.toggleSkip(contour);
  if (contour.planned.is_skipped) return;
  if (tool === "start") {
    const snap = contour.planned.tabs.length ? 0 : CORNER_SNAP;
    const at = contour.nearest(point, snap * stage.pixel);
    editor.held = { at, isTab: false };
    editor.setStart(contour, at);
  }
  if (tool === "tabs") {
    const at = contour.nearest(point);
    editor.held = { at, isTab: true };
    editor.addTab(contour, at);
  }
}
