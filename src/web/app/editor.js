// Changes to a nest by hand. The server says what clashes, by the same test that guards the programs.
import { Board } from "./board.js";

/** @typedef {import("../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../report/viewer/plate.js").Placement} Placement */
/**
 * @typedef {object} Nest What `draft.rs` writes.
 * @property {string} stock
 * @property {import("../../report/viewer/plate.js").Part[]} parts
 * @property {(import("../../report/viewer/plate.js").Sheet & {price?: number})[]} sheets
 * @property {Record<string, [angles: number[] | null, mayFlip: boolean]>} turns
 * @property {unknown} [guillotine]
 * @property {{torches: number | null}} technique
 */
/** @typedef {{nest: number, sheet: number, placements: Placement[][]}} Memory */

/** In pixels: a part that is let go this near to a free place goes there. */
const SNAP = 14;
/** In degrees, for a part that may take any angle. */
const FREE_STEP = 15;

export class Editor {
  board = new Board();
  nestIndex = 0;
  sheetIndex = 0;
  isChoosingRegion = false;
  isBusy = false;
  /** Once it is confirmed as cut. */
  isCut = false;
  /** The placements that a renest would replace, until it is accepted or rejected. @type {Placement[] | null} */
  replaced = null;
  /** @type {Memory[]} */
  past = [];
  /** @type {Memory[]} */
  future = [];

  /**
   * @param {import("./job.js").Job} job
   * @param {Nest[]} nests
   * @param {number[][][]} clashes By nest and sheet.
   * @param {() => void} onChange
   */
  constructor(job, nests, clashes, onChange) {
    this.job = job;
    this.nests = nests;
    this.clashes = clashes;
    this.onChange = onChange;
    this.board.stage.onGrab = (point) =>
      this.isOpen
        ? this.isChoosingRegion
          ? this.#dragRegion(point)
          : this.#dragPart(point)
        : null;
    this.board.stage.onTap = (point) => this.choose(this.board.at(point));
  }

  get nest() {
    return this.nests[this.nestIndex];
  }

  get isEditable() {
    return (
      !this.isCut &&
      !this.nest.guillotine &&
      (this.nest.technique.torches ?? 1) === 1
    );
  }

  get isOpen() {
    return this.isEditable && !this.isBusy && !this.replaced;
  }

  /** @returns {Placement | undefined} */
  get chosen() {
    return this.board.sheet.placements[this.board.chosen];
  }

  /** @param {number} nest @param {number} sheet */
  open(nest, sheet) {
    [this.nestIndex, this.sheetIndex] = [nest, sheet];
    this.board.show(this.nest.parts, this.nest.sheets[sheet]);
    this.#update();
  }

  /** @param {number} index */
  choose(index) {
    this.board.chosen = index;
    this.#update();
  }

  /** Changes the chosen part. @param {Partial<Placement>} change */
  alter(change) {
    const { sheet, chosen } = this.board;
    if (this.chosen)
      this.#edit(
        () =>
          (sheet.placements = sheet.placements.with(chosen, {
            ...sheet.placements[chosen],
            ...change,
          })),
      );
  }

  /** To its next allowed angle, or else flipped, about its middle. @param {1 | -1 | "flip"} way */
  turn(way) {
    const at = this.chosen;
    if (!at) return;
    const sign = way === "flip" ? 0 : way;
    const ahead = (/** @type {number} */ angle) =>
      (((sign * (angle - at.rotation) - 1e-6) % 360) + 360) % 360;
    const angles =
      this.nest.turns[at.part][0] ??
      Array.from({ length: 360 / FREE_STEP }, (_, i) => i * FREE_STEP);
    const turned = sign
      ? { ...at, rotation: angles.toSorted((a, b) => ahead(a) - ahead(b))[0] }
      : { ...at, mirrored: !at.mirrored };
    const [from, to] = [this.board.middleOf(turned), this.board.middleOf(at)];
    this.alter({
      ...turned,
      x: at.x + to[0] - from[0],
      y: at.y + to[1] - from[1],
    });
  }

  /** To the far end of another sheet, where there is most likely to be room. @param {number} index */
  send(index) {
    const [at, from, to] = [
      this.chosen,
      this.board.sheet,
      this.nest.sheets[index],
    ];
    if (!at) return;
    const [, , x1, y1] = this.board.boxOf(at);
    this.#edit(() => {
      from.placements = from.placements.toSpliced(this.board.chosen, 1);
      to.placements = [
        ...to.placements,
        {
          ...at,
          x: at.x + 0.97 * to.width - x1,
          y: at.y + 0.97 * to.height - y1,
        },
      ];
    });
    this.open(this.nestIndex, index);
    this.choose(to.placements.length - 1);
  }

  /** @param {Memory[]} from @param {Memory[]} to */
  recall(from, to) {
    const memory = from.pop();
    if (!memory) return;
    if (memory.nest !== this.nestIndex || memory.sheet !== this.sheetIndex)
      this.open(memory.nest, memory.sheet);
    to.push(this.#memory());
    this.nest.sheets.forEach(
      (sheet, i) => (sheet.placements = memory.placements[i]),
    );
    this.#save();
  }

  /** Shows the result, to be accepted or rejected. @param {import("../../report/viewer/plate.js").Box} region */
  async renest(region) {
    const { board } = this;
    [this.isBusy, this.isChoosingRegion, board.region, board.chosen] = [
      true,
      false,
      region,
      -1,
    ];
    this.#update();
    try {
      const found = await this.#ask("renest", {
        placements: board.sheet.placements,
        region,
      });
      [this.replaced, board.sheet.placements] = [board.sheet.placements, found];
    } finally {
      [this.isBusy, board.region] = [false, this.replaced && region];
      this.#update();
    }
  }

  /** @param {boolean} isAccepted */
  decide(isAccepted) {
    const { sheet } = this.board;
    const found = sheet.placements;
    [sheet.placements, this.replaced, this.board.region] = [
      this.replaced ?? found,
      null,
      null,
    ];
    if (isAccepted) this.#edit(() => (sheet.placements = found));
    else this.#update();
  }

  /** @param {string} what @param {object} trial */
  #ask(what, trial) {
    return this.job.call("POST", `draft/${this.nestIndex}/${what}`, {
      sheet: this.sheetIndex,
      ...trial,
    });
  }

  /** Lists of placements are replaced and never changed, so this need not copy them. @returns {Memory} */
  #memory() {
    return {
      nest: this.nestIndex,
      sheet: this.sheetIndex,
      placements: this.nest.sheets.map((sheet) => sheet.placements),
    };
  }

  /** @param {() => unknown} change */
  #edit(change) {
    this.past.push(this.#memory());
    this.future.length = 0;
    change();
    this.#save();
  }

  async #save() {
    const { nest, placements } = this.#memory();
    this.#update();
    this.clashes[nest] = await this.job.write(
      "PUT",
      `draft/${nest}`,
      placements,
    );
    this.#update();
  }

  #update() {
    this.board.clashes = this.replaced
      ? []
      : this.clashes[this.nestIndex][this.sheetIndex];
    this.board.stage.refresh();
    this.onChange();
  }

  /** @param {Point} from @returns {import("../../report/viewer/stage.js").Drag} */
  #dragRegion(from) {
    const move = (/** @type {Point} */ to) => {
      this.board.region = [
        Math.min(from[0], to[0]),
        Math.min(from[1], to[1]),
        Math.max(from[0], to[0]),
        Math.max(from[1], to[1]),
      ];
      this.board.stage.redraw();
    };
    return {
      move,
      end: (hasMoved) =>
        hasMoved && this.board.region && this.renest(this.board.region),
    };
  }

  /** @param {Point} from @returns {import("../../report/viewer/stage.js").Drag | null} */
  #dragPart(from) {
    const { board } = this;
    const moving = board.at(from);
    const start = board.sheet.placements[moving];
    if (!start || start.pinned) return null;
    this.choose(moving);
    let [at, isAsking] = [start, false];
    const probe = (/** @type {number} */ reach = 0) =>
      this.#ask("probe", {
        placements: board.sheet.placements.with(moving, at),
        moving,
        reach: reach || undefined,
      });
    const hatch = async () => {
      for (let asked; board.lifted && asked !== at; board.stage.redraw()) {
        [asked, isAsking] = [at, true];
        const { clashes } = await probe().finally(() => (isAsking = false));
        if (board.lifted) board.clashes = clashes;
      }
    };
    const move = (/** @type {Point} */ to) => {
      if (!board.lifted) board.stage.refresh();
      board.lifted = at = {
        ...start,
        x: start.x + to[0] - from[0],
        y: start.y + to[1] - from[1],
      };
      board.stage.redraw();
      if (!isAsking) hatch();
    };
    const end = async () => {
      if (at === start) return;
      this.isBusy = true;
      const { shift } = await probe(SNAP * board.stage.pixel).catch(() => ({}));
      [board.lifted, board.chosen, this.isBusy] = [null, moving, false];
      this.alter({ x: at.x + (shift?.[0] ?? 0), y: at.y + (shift?.[1] ?? 0) });
    };
    return { move, end };
  }
}
