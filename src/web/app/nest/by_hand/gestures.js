// What a finger or the mouse does on the editor's sheet, and between that, the list of sheets and the tray.
import { boxOf } from "../../../../report/viewer/plate.js";
import { addClamp } from "./clamps.js";
import {
  allowedTurnNear,
  boxRound,
  middleOf,
  shifted,
  turned,
} from "./moves.js";
import { handleOf } from "./marks.js";

/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../../report/viewer/plate.js").Box} Box */
/** @typedef {import("../../../../report/viewer/stage.js").Drag} Drag */

/** In pixels: a part that is let go this near to a free place goes there; how near a press must come; and how far a tap may slip. */
const SNAP = 14;
const REACH = 16;
const SLIP = 6;
/** In degrees: a part that is turned this near to one of its angles takes that. */
const PULL = 8;

/** @param {Box} box @param {Point} point */
function holds([x0, y0, x1, y1], [x, y]) {
  return x0 <= x && x <= x1 && y0 <= y && y <= y1;
}

/** @param {PointerEvent} event */
function hasModifier(event) {
  return event.shiftKey || event.ctrlKey || event.metaKey;
}

/** Near either end of a list, it moves on to what is out of sight. @param {Element | null | undefined} list @param {number} y In the window. */
function scrollTowards(list, y) {
  if (!list) return;
  const { top, bottom } = list.getBoundingClientRect();
  if (y < top + 2 * REACH) list.scrollTop -= REACH;
  else if (y > bottom - 2 * REACH) list.scrollTop += REACH;
}

export class Gestures {
  /** The sheet in the list, or the tray, that pieces are being held over. @type {HTMLElement | null} */
  #target = null;

  /** @param {import("./editor.js").Editor} editor @param {import("./flush.js").Flush} flush */
  constructor(editor, flush) {
    this.editor = editor;
    this.flush = flush;
    this.stage = editor.board.stage;
    this.stage.onGrab = (point, event) => this.#grab(point, event);
    this.stage.onTap = (point, event) => this.#tap(point, event);
  }

  /** @param {Point} point @param {PointerEvent} event */
  #tap(point, event) {
    const { editor } = this;
    if (editor.isEditable && !editor.isOpen) return;
    if (editor.tool === "flush")
      return this.flush.tap(point, REACH * this.stage.pixel);
    const index = editor.board.at(point, editor.chosen);
    const clamps = editor.store.saved.draft.clamps ?? [];
    if (editor.isAdding || hasModifier(event)) {
      const others = editor.chosen.filter((own) => own !== index);
      editor.choose(
        editor.chosen.includes(index) ? others : [...others, index],
      );
    } else if (
      index < 0 &&
      editor.isOpen &&
      clamps.some((own) => holds(own, point))
    )
      editor.setTool("clamp");
    else editor.choose([index]);
  }

  /** @param {Point} from @param {PointerEvent} event @returns {Drag | null} */
  #grab(from, event) {
    const { editor } = this;
    // What is typed in a field is for the pieces that were chosen until now.
    if (document.activeElement instanceof HTMLElement)
      document.activeElement.blur();
    if (!editor.isOpen || editor.tool === "flush") return null;
    if (editor.tool === "region")
      return this.#dragBox(from, (box) => editor.renest(box));
    if (editor.tool === "clamp")
      return this.#dragBox(from, (box) => addClamp(editor, box));
    const tap = () => this.#tap(from, event);
    const handle = handleOf(editor);
    const [x, y] = this.stage.toScreen(...from);
    const index = editor.board.at(from, editor.chosen);
    const isChosen = editor.chosen.includes(index);
    if (handle && !isChosen && Math.hypot(handle[0] - x, handle[1] - y) < REACH)
      return this.#dragAngle(from, tap);
    if (hasModifier(event) || (editor.isAdding && !isChosen))
      return this.#dragBox(from, (box) => this.#chooseWithin(box), tap);
    if (index < 0 || editor.sheet.placements[index].pinned) return null;
    if (!isChosen) editor.choose([index]);
    return this.#dragPieces(from, tap);
  }

  /** Besides those that are chosen, the pieces that have their middles in it. @param {Box} box */
  #chooseWithin(box) {
    const { editor } = this;
    const within = editor.sheet.placements.flatMap((at, index) =>
      holds(box, editor.board.middleOf(at)) ? [index] : [],
    );
    editor.choose([...editor.chosen, ...within]);
  }

  /** @param {Point} from @param {(box: Box) => unknown} take @param {() => unknown} [tap] @returns {Drag} */
  #dragBox(from, take, tap) {
    const { editor } = this;
    const move = (/** @type {Point} */ to) => {
      editor.box = boxOf([from, to]);
      this.stage.redraw();
    };
    const end = () => {
      const { box } = editor;
      editor.box = null;
      this.stage.redraw();
      return box ? take(box) : tap?.();
    };
    return { move, end };
  }

  /** Gives a way to ask what the lifted pieces clash with, which has one question out at a time. */
  #prober() {
    const { editor } = this;
    let isAsking = false;
    return async () => {
      if (isAsking) return;
      isAsking = true;
      for (let asked; editor.lifted && asked !== editor.lifted;) {
        asked = editor.lifted;
        const answer = await editor.store
          .probe(editor.nestIndex, editor.trial(asked.pieces))
          .catch(() => null);
        if (editor.lifted) editor.liftedClashes = answer?.clashes ?? null;
        this.stage.redraw();
      }
      isAsking = false;
    };
  }

  /** @param {Point} from @param {() => unknown} tap @returns {Drag} */
  #dragAngle(from, tap) {
    const { editor } = this;
    const pieces = editor.pieces();
    const about = middleOf(boxRound(editor.board, pieces));
    const bearing = (/** @type {Point} */ [x, y]) =>
      (Math.atan2(y - about[1], x - about[0]) * 180) / Math.PI;
    const probe = this.#prober();
    let degrees = 0;
    const move = (/** @type {Point} */ to) => {
      const { rotation } = pieces[0];
      const whole =
        Math.round(rotation + bearing(to) - bearing(from)) - rotation;
      degrees = allowedTurnNear(editor.nest, pieces, whole, PULL);
      editor.lift({ pieces: turned(pieces, degrees, about) });
      probe();
    };
    const end = (/** @type {boolean} */ hasMoved) => {
      if (!hasMoved) return tap();
      editor.lift(null);
      return editor.alter((own) => turned(own, degrees, about));
    };
    return { move, end };
  }

  /** @param {Point} from @param {() => unknown} tap @returns {Drag} */
  #dragPieces(from, tap) {
    const { editor, stage } = this;
    const probe = this.#prober();
    /** @type {Point} */
    let shift = [0, 0];
    let isOverSheet = true;
    const move = (/** @type {Point} */ to) => {
      const [x, y] = stage.toScreen(...to);
      const frame = stage.canvas.getBoundingClientRect();
      isOverSheet = this.#hover([frame.left + x, frame.top + y]);
      shift = [to[0] - from[0], to[1] - from[1]];
      editor.lift({ pieces: shifted(editor.pieces(), shift), shift });
      if (isOverSheet) probe();
    };
    const end = (/** @type {boolean} */ hasMoved) => {
      if (!hasMoved) return tap();
      const target = this.#letGo();
      if (target === "tray") return editor.send();
      if (target === "other") return;
      if (target !== null && target !== editor.sheetIndex)
        return editor.send(target);
      // Anywhere else beside the picture, they go back to where they were.
      const settling = { reach: SNAP * stage.pixel };
      return (
        isOverSheet && editor.alter((own) => shifted(own, shift), settling)
      );
    };
    return { move, end };
  }

  /**
   * Lets a part's button in the tray be dragged onto the picture or onto a sheet in the list.
   * @param {HTMLElement} handle
   * @param {string} part
   * @returns {() => boolean} Whether the last press was a drag, and so is no click.
   */
  dragFromTray(handle, part) {
    const { editor, stage } = this;
    /** @type {Point | null} */
    let from = null;
    /** Where it is over the picture. @type {Point | null} */
    let near = null;
    let hasMoved = false;
    handle.addEventListener("pointerdown", (event) => {
      hasMoved = false;
      near = null;
      from = editor.isOpen ? [event.clientX, event.clientY] : null;
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
      const piece = editor.nest.tray?.findLast((at) => at.part === part);
      if (!from || !piece) return;
      hasMoved ||= Math.hypot(x - from[0], y - from[1]) > SLIP;
      if (!hasMoved) return;
      const frame = stage.canvas.getBoundingClientRect();
      const at = stage.toWorld([x - frame.left, y - frame.top]);
      const middle = editor.board.middleOf(piece);
      /** @type {Point} */
      const shift = [at[0] - middle[0], at[1] - middle[1]];
      near = this.#hover([x, y]) ? at : null;
      editor.lift({ pieces: shifted([piece], shift), shift }, []);
    });
    const end = (/** @type {PointerEvent} */ event) => {
      if (!from) return;
      from = null;
      if (!hasMoved) return;
      const target = this.#letGo();
      if (event.type === "pointercancel") return;
      if (near) editor.edit({ edit: "from-tray", part, near });
      else if (typeof target === "number")
        editor.edit({ edit: "from-tray", part, sheet: target });
    };
    handle.addEventListener("pointerup", end);
    handle.addEventListener("pointercancel", end);
    handle.addEventListener("keydown", () => (hasMoved = false));
    return () => hasMoved;
  }

  /** Shows where pieces would go from a point of the window, and says whether that is on the picture. @param {Point} point */
  #hover([x, y]) {
    const { left, top, right, bottom } =
      this.stage.canvas.getBoundingClientRect();
    const isOverSheet = holds([left, top, right, bottom], [x, y]);
    const under = isOverSheet ? null : document.elementFromPoint(x, y);
    this.#target?.classList.remove("target");
    this.#target = under?.closest("[data-drop]") ?? null;
    this.#target?.classList.add("target");
    scrollTowards(under?.closest(".rows-of-sheets"), y);
    return isOverSheet;
  }

  /** Puts the lifted pieces down, and gives the sheet of the list that they were over. One of another nest is refused. */
  #letGo() {
    const drop = this.#target?.dataset.drop;
    this.#target?.classList.remove("target");
    this.#target = null;
    this.editor.lift(null);
    if (drop === undefined) return null;
    if (drop === "other") {
      this.editor.note = `That sheet is of another material or thickness. Parts of ${this.editor.nest.stock} go only on its own sheets. A part's material is set in the step Parts.`;
      this.editor.update();
    }
    return drop === "tray" || drop === "other" ? drop : Number(drop);
  }
}
