// What the editor draws over a sheet: the chosen and the hatched pieces, those in the air, and the signs of its tools.
import { label } from "../../../../report/viewer/notes.js";
import { COLOURS, paint } from "../../../../report/viewer/plate.js";
import { CHOSEN_FILL } from "../../pictures/board.js";
import { boxRound } from "./moves.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */
/** @typedef {[string | null, string, number]} Style */

/** @type {Style} */
const CHOSEN = [CHOSEN_FILL, COLOURS.rapid, 3];
/** Of pieces that the server has not checked. @type {Style} */
const IN_DOUBT = [`${COLOURS.caution}80`, COLOURS.caution, 4];
/** In pixels: how far over the chosen pieces their handle is, and its radius. */
const STALK = 17;
const KNOB = 8;
/** More pieces than this are dragged as one picture. */
const MOST_DRAWN_SINGLY = 60;

/** Where the handle that turns the loose pieces is on the screen, if there is one. @param {Editor} editor @returns {Point | null} */
export function handleOf(editor) {
  if (!editor.isOpen || editor.tool || !editor.loose.length) return null;
  const [x0, , x1, y1] = boxRound(editor.board, editor.pieces());
  const [x, y] = editor.board.stage.toScreen((x0 + x1) / 2, y1);
  return [x, Math.max(KNOB + 2, y - STALK)];
}

/** @param {CanvasRenderingContext2D} pen @param {Point} at */
function drawHandle(pen, [x, y]) {
  const knob = new Path2D(`M${x} ${y + STALK}V${y + KNOB}`);
  knob.arc(x, y, KNOB, Math.PI / 2, 2.5 * Math.PI);
  paint(pen, knob, "#ffffff", COLOURS.rapid, 2);
  label(pen, "↻", x, y + 1);
}

/** All that stays while something is dragged. @param {CanvasRenderingContext2D} pen @param {Editor} editor @param {import("./flush.js").Flush} flush */
function drawLying(pen, editor, flush) {
  const { board, store } = editor;
  const { stage } = board;
  const lying = (/** @type {number[]} */ indices) =>
    editor.pieces(indices.filter((index) => !board.away.has(index)));
  board.mark(pen, lying(editor.chosen), CHOSEN);
  board.hatch(pen, lying(editor.clashes));
  if (store.isInDoubt) {
    const all = lying([...editor.sheet.placements.keys()]);
    board.mark(
      pen,
      all.filter((at) => store.unchecked.has(at)),
      IN_DOUBT,
    );
  }
  for (const [x0, y0, x1, y1] of store.saved.draft.clamps ?? []) {
    const outline = new Path2D(`M${x0} ${y0}H${x1}V${y1}H${x0}z`);
    paint(stage.inWorld(pen), outline, "#9aa5b1c0", COLOURS.ink, stage.pixel);
  }
  stage.onScreen(pen);
  store.saved.draft.clamps?.forEach(([x0, y0, x1, y1], i) => {
    const isWide = (x1 - x0) * stage.scale > 56;
    const middle = stage.toScreen((x0 + x1) / 2, (y0 + y1) / 2);
    label(pen, `${isWide ? "Clamp " : ""}${i + 1}`, ...middle);
  });
  const handle = !editor.lifted && handleOf(editor);
  if (handle) drawHandle(pen, handle);
  if (editor.tool !== "flush") return;
  for (const side of [flush.own, flush.sides[flush.offered]]) {
    if (!side) continue;
    const line = `M${stage.toScreen(...side.from)}L${stage.toScreen(...side.to)}`;
    const colour = side === flush.own ? COLOURS.mark : COLOURS.lead;
    paint(pen, new Path2D(line), null, colour, 6);
  }
}

/** @param {CanvasRenderingContext2D} pen @param {Editor} editor @param {NonNullable<Editor["lifted"]>} lifted */
function drawLifted(pen, editor, { pieces, shift }) {
  const { board, liftedClashes } = editor;
  const style = liftedClashes ? CHOSEN : IN_DOUBT;
  if (shift && pieces.length > MOST_DRAWN_SINGLY) {
    const draw = (/** @type {CanvasRenderingContext2D} */ own) =>
      board.mark(own, editor.pieces(), style);
    board.stage.layer(pen, `lifted ${style[1]}`, draw, shift);
  } else board.mark(pen, pieces, style);
  const inAir = new Map([...board.away].map((index, i) => [index, pieces[i]]));
  const hatched = (liftedClashes ?? []).slice(0, MOST_DRAWN_SINGLY);
  const { placements } = editor.sheet;
  board.hatch(
    pen,
    hatched.map((index) => inAir.get(index) ?? placements[index]),
  );
  if (shift) return;
  const [x0, , x1, y1] = boxRound(board, pieces);
  const [x, y] = board.stage.toScreen((x0 + x1) / 2, y1);
  const angle = `${Number(pieces[0].rotation.toFixed(2))}°`;
  label(board.stage.onScreen(pen), angle, x, Math.max(KNOB, y - STALK));
}

/** @param {CanvasRenderingContext2D} pen @param {Editor} editor @param {import("./flush.js").Flush} flush */
export function drawMarks(pen, editor, flush) {
  const { stage } = editor.board;
  stage.layer(pen, "marks", (own) => drawLying(own, editor, flush));
  if (editor.lifted) drawLifted(pen, editor, editor.lifted);
  if (!editor.box) return;
  const [x0, y0, x1, y1] = editor.box;
  const outline = new Path2D(`M${x0} ${y0}H${x1}V${y1}H${x0}z`);
  const inside = editor.tool === "clamp" ? "#9aa5b1c0" : "#0072b214";
  stage.inWorld(pen).setLineDash([8 * stage.pixel, 5 * stage.pixel]);
  paint(pen, outline, inside, COLOURS.rapid, 2 * stage.pixel);
  pen.setLineDash([]);
}
