// Changes to one sheet's toolpath. The server plans each as posting will, and answers with what it has made of it.
import { apart } from "../../../report/viewer/polyline.js";
import { Turns } from "../server/turns.js";
import { Plan } from "./plan.js";

/** @typedef {import("./plan.js").Contour} Contour */
/** @typedef {import("./plan.js").Piece} Piece */
/** @typedef {import("./plan.js").Point} Point */
/** @typedef {import("./plan.js").Tab} Tab */
/**
 * @typedef {object} Answer What `draft/toolpath.rs` writes.
 * @property {import("../../../report/viewer/plate.js").Sheet} sheet
 * @property {string | null} bar
 * @property {import("./plan.js").Preview} preview
 * @property {import("../messages/messages.js").Diagnostic[]} corrections
 */
/** @typedef {{piece: number, contour: number, tab: number}} Choice A placement, one of its contours, and a tab of that. -1 is no piece, and the start. */

export class ToolpathEditor {
  /** What a tap does. @type {"choose" | "start" | "tabs" | "order" | "skip"} */
  tool = "choose";
  /** @type {Choice} */
  choice = { piece: -1, contour: 0, tab: -1 };
  /** The turn that the next tap gives, from 0. */
  nextTurn = 0;
  /** Where a start or a tab is held, until the server has answered. @type {{at: Point, isTab: boolean} | null} */
  held = null;
  /** How many edits are still to be answered. */
  waiting = 0;
  /** Why the last edit was not made. @type {unknown} */
  refusal = null;
  /** How it was changed. @type {Answer["corrections"]} */
  corrections = [];
  onChange = () => {};
  #turns = new Turns();

  /** @param {import("../server/job.js").Job} job @param {string} route The sheet's, within the job's. @param {Answer} answer */
  constructor(job, route, { sheet, preview }) {
    this.job = job;
    this.route = route;
    this.plan = new Plan(sheet, preview);
  }

  get piece() {
    return this.plan.piece(this.choice.piece);
  }

  get contour() {
    return this.piece?.contours[this.choice.contour];
  }

  get handle() {
    return this.contour?.handles.find(({ tab }) => tab === this.choice.tab);
  }

  /** @param {Contour} [contour] @param {number} [tab] */
  choose(contour, tab = -1) {
    const piece = contour?.piece.placement ?? -1;
    this.choice = { piece, contour: contour?.index ?? 0, tab };
    this.refusal = null;
    this.onChange();
  }

  /** @param {ToolpathEditor["tool"]} tool */
  takeTool(tool) {
    this.tool = tool;
    this.nextTurn = 0;
    this.onChange();
  }

  /** @param {Contour} contour @param {Point | null} at With none, planning chooses. */
  setStart(contour, at) {
    return this.#changePath(contour, () => ({ start: at }));
  }

  /** @param {Contour} contour @param {Point} at */
  addTab(contour, at) {
    return this.#changeTabs(contour, at, (tabs) => [
      ...tabs,
      { at, width: null },
    ]);
  }

  /** The others have the first choice of room. @param {Contour} contour @param {number} index @param {Partial<Tab>} change */
  changeTab(contour, index, change) {
    const { at, width } = { ...contour.planned.tabs[index], ...change };
    return this.#changeTabs(contour, at, (tabs) => [
      ...without(tabs, contour.planned.tabs[index]),
      { at, width },
    ]);
  }

  /** @param {Contour} contour @param {number} index */
  removeTab(contour, index) {
    const tab = contour.planned.tabs[index];
    return this.#changeTabs(contour, tab.at, (tabs) => without(tabs, tab));
  }

  /** @param {Contour} contour */
  resetTabs(contour) {
    return this.#changePath(contour, () => ({ tabs: null }));
  }

  /** @param {import("./plan.js").Handle} handle @param {Point} at */
  moveHandle({ contour, tab }, at) {
    return tab < 0
      ? this.setStart(contour, at)
      : this.changeTab(contour, tab, { at });
  }

  /** @param {Contour} contour */
  toggleSkip(contour) {
    return this.#changePath(contour, (now) => ({
      skip: !now.planned.is_skipped,
    }));
  }

  /** @param {Piece} piece @param {(now: number) => number} turnFor Both from 0. */
  setTurn({ placement }, turnFor) {
    const order = () => {
      const all = this.plan.order;
      const now = all.indexOf(placement);
      const turn = Math.max(0, turnFor(now));
      return { order: all.toSpliced(now, 1).toSpliced(turn, 0, placement) };
    };
    const goOnAfterIt = () => {
      const turn = this.plan.piece(placement)?.turn ?? 0;
      this.nextTurn = (turn + 1) % this.plan.pieces.length;
    };
    return this.#change(order, goOnAfterIt);
  }

  /** After the piece that was tapped before. @param {Piece} piece */
  cutNext(piece) {
    return this.setTurn(
      piece,
      (now) => this.nextTurn - Number(now < this.nextTurn),
    );
  }

  resetOrder() {
    this.nextTurn = 0;
    return this.#change(() => ({ order: null }));
  }

  /** @param {Piece} piece */
  reset({ placement }) {
    return this.#change(() => ({ reset: placement }));
  }

  /** @param {Piece} piece */
  copyToAll({ placement }) {
    return this.#change(() => ({ "copy-to-all": placement }));
  }

  /** Afterwards the tab is chosen that is nearest to `near`. @param {Contour} contour @param {Point} near @param {(tabs: Tab[]) => Tab[]} change */
  #changeTabs(contour, near, change) {
    const edit = (/** @type {Contour} */ { planned }) => ({
      tabs: change(planned.tabs.map(({ at, width }) => ({ at, width }))),
    });
    const chooseTab = () => {
      const tabs = this.contour?.planned.tabs ?? [];
      this.choice.tab = nearestTab(tabs, near);
    };
    return this.#changePath(contour, edit, chooseTab);
  }

  /** @param {Contour} contour @param {(now: Contour) => object} editOf @param {() => void} [after] */
  #changePath(contour, editOf, after) {
    const piece = contour.piece.placement;
    const edit = () => {
      const now = this.plan.piece(piece)?.contours[contour.index] ?? contour;
      return { path: { piece, path: now.planned.id, edit: editOf(now) } };
    };
    return this.#change(edit, after);
  }

  /**
   * Each edit is worked out when its turn comes, so that it builds on those before it. One that is refused does not throw.
   * @param {() => object} edit @param {() => void} [after]
   */
  #change(edit, after) {
    const send = async () => {
      this.refusal = null;
      this.corrections = [];
      try {
        /** @type {Answer} */
        const answer = await this.job.write("POST", this.route, edit());
        this.plan = new Plan(answer.sheet, answer.preview);
        this.corrections = answer.corrections;
        after?.();
      } catch (error) {
        this.refusal = error;
      }
      this.waiting -= 1;
      if (!this.waiting) this.held = null;
      if (!this.handle) this.choice.tab = -1;
      this.onChange();
    };
    this.waiting += 1;
    this.onChange();
    return this.#turns.take(send);
  }

  /** Settles once every edit so far is answered. */
  get settled() {
    return this.#turns.settled;
  }
}

/** Its index, or -1. @param {Tab[]} tabs @param {Point} point */
function nearestTab(tabs, point) {
  const distances = tabs.map(({ at }) => apart(at, point));
  return distances.indexOf(Math.min(...distances));
}

/** Tabs are counted from the start, which may have moved since `tab` was chosen. @param {Tab[]} tabs @param {Tab} tab */
function without(tabs, tab) {
  return tabs.toSpliced(nearestTab(tabs, tab.at), 1);
}
