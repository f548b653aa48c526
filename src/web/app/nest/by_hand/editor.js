// What the operator is doing to a nest by hand: the open sheet, the chosen pieces and the tool, and the changes that those make.
import { boxOf, cornersOf } from "../../../../report/viewer/plate.js";
import { count } from "../../../../report/viewer/units.js";
import { Board } from "../../pictures/board.js";
import { boxRound, overturned, shifted } from "./moves.js";

/** @typedef {import("../../../../report/viewer/plate.js").Point} Point */
/** @typedef {import("../../../../report/viewer/plate.js").Box} Box */
/** @typedef {import("../../../../report/viewer/plate.js").Placement} Placement */
/** @typedef {"" | "region" | "clamp" | "flush"} Tool */
/** @typedef {{reach?: number, along?: number, bump?: string}} Settling How the server is to finish a move, as in `draft/probe.rs`. */

/** In milliseconds: how long a bump waits for its answer. */
const LONG_WAIT = 20_000;

export class Editor {
  board = new Board();
  nestIndex = 0;
  sheetIndex = 0;
  /** Of the open sheet's placements. @type {number[]} */
  chosen = [];
  /** Whether a tap adds to those, as it does with Shift. */
  isAdding = false;
  /** @type {Tool} */
  tool = "";
  /** While the server works out a change. */
  isBusy = false;
  /** Pieces in the air, and how far all have been shifted if that is all. @type {{pieces: Placement[], shift?: Point} | null} */
  lifted = null;
  /** What clashes with those, or `null` if the server does not say. @type {number[] | null} */
  liftedClashes = [];
  /** One that is being drawn, or the region of a renest. @type {Box | null} */
  box = null;
  /** The placements that a renest would replace, until it is accepted or rejected. @type {Placement[] | null} */
  replaced = null;
  /** A turn that these parts may not make, until it is allowed or given up. @type {{parts: string[], settling?: Settling} | null} */
  question = null;
  /** What there is to say of the last change. */
  note = "";
  /** How many bumps wait for their answers. Later moves wait for those. */
  #bumps = 0;

  /** @param {import("../store.js").NestStore} store @param {() => void} onChange */
  constructor(store, onChange) {
    this.store = store;
    this.onChange = onChange;
    store.onChange = (hasMoved) => (hasMoved ? this.#show() : this.update());
  }

  get nest() {
    return this.store.nests[this.nestIndex];
  }

  get sheet() {
    return this.nest.sheets[this.sheetIndex];
  }

  /** On the open sheet. */
  get clashes() {
    const all = this.store.saved.clashes;
    return this.replaced ? [] : all[this.nestIndex][this.sheetIndex];
  }

  get isEditable() {
    const { guillotine, technique } = this.nest;
    const isPlain = (technique.torches ?? 1) === 1 && !technique.as_drawn;
    return !this.isCut && !guillotine && isPlain;
  }

  /** Whether the open nest has confirmed sheets. */
  get isCut() {
    return this.store.saved.are_cut[this.nestIndex];
  }

  /** Whether a change can be made that concerns every nest of the job. */
  get isAllEditable() {
    return this.isEditable && !this.store.saved.is_cut;
  }

  /** Whether a change can be made now. */
  get isOpen() {
    return this.isEditable && !this.isBusy && !this.replaced && !this.question;
  }

  /** The chosen ones that are not pinned. */
  get loose() {
    return this.chosen.filter((index) => !this.sheet.placements[index].pinned);
  }

  /** @param {number[]} indices */
  pieces(indices = this.loose) {
    return indices.map((index) => this.sheet.placements[index]);
  }

  /** With all its pieces in sight, also those that lie off it. @param {number} nest @param {number} sheet */
  open(nest, sheet) {
    this.nestIndex = nest;
    this.sheetIndex = sheet;
    this.chosen = [];
    this.tool = this.tool === "clamp" ? "clamp" : "";
    this.#show();
    const { width, height } = this.sheet;
    const strays = this.pieces(this.clashes).map((at) => this.board.boxOf(at));
    /** @type {Box[]} */
    const boxes = [[0, 0, width, height], ...strays];
    this.board.stage.fit(boxOf(boxes.flatMap(cornersOf)));
  }

  /** @param {number[]} indices */
  choose(indices) {
    if (this.lifted) return;
    this.chosen = [...new Set(indices)].filter((index) => index >= 0);
    this.setTool("");
  }

  /** @param {Tool} tool */
  setTool(tool) {
    this.tool = tool;
    this.note = "";
    if (tool === "region" || tool === "clamp") this.chosen = [];
    this.update();
  }

  /** Shows the loose pieces elsewhere, or with `null` where they lie. @param {Editor["lifted"]} lifted */
  lift(lifted, away = this.loose) {
    if (!lifted || !this.lifted) {
      this.board.away = new Set(lifted ? away : []);
      this.liftedClashes = [];
      this.board.stage.refresh();
    }
    this.lifted = lifted;
    this.board.stage.redraw();
  }

  /** How the sheet would be with these in place of the loose ones. @param {Placement[]} pieces */
  trial(pieces, moving = this.loose) {
    const placements = [...this.sheet.placements];
    moving.forEach((index, i) => (placements[index] = pieces[i]));
    return { sheet: this.sheetIndex, placements, moving };
  }

  /**
   * Changes pieces, unless that would turn one past its angles: then it asks.
   * @param {(pieces: Placement[]) => Placement[]} change
   * @param {Settling} [settling]
   * @returns {Promise<unknown>}
   */
  async alter(change, settling, moving = this.loose) {
    if (!this.isOpen || !moving.length) return;
    const { store, nestIndex, sheetIndex, sheet } = this;
    const isBump = Boolean(settling?.bump);
    if (isBump) store.checkServer();
    const apply = () => {
      if (sheet !== this.sheet) return;
      const pieces = change(this.pieces(moving));
      const parts = overturned(this.nest, pieces);
      if (parts.length) return this.#ask(pieces, { parts, settling });
      this.note = "";
      store.move(nestIndex, sheet, this.trial(pieces, moving).placements);
      return sheet.placements;
    };
    const settle = async (/** @type {Placement[]} */ placements) => {
      const trial = { sheet: sheetIndex, placements, moving, ...settling };
      const { shift } = await (isBump
        ? store.probe(nestIndex, trial, LONG_WAIT)
        : store.probe(nestIndex, trial).catch(() => ({ shift: null })));
      if (!shift || placements !== sheet.placements) return;
      const all = [...placements];
      for (const index of moving) [all[index]] = shifted([all[index]], shift);
      store.move(nestIndex, sheet, all);
    };
    const mustWait = this.#bumps > 0;
    const applied = mustWait ? undefined : apply();
    this.#bumps += Number(isBump || mustWait);
    return store.job.inTurn(async () => {
      try {
        const placements = mustWait ? apply() : applied;
        if (placements && settling) await settle(placements);
      } finally {
        this.#bumps -= Number(isBump || mustWait);
        await store.send();
      }
    });
  }

  /** @param {Placement[]} pieces @param {Editor["question"]} question @returns {undefined} */
  #ask(pieces, question) {
    this.question = question;
    this.lift({ pieces });
    this.setTool("");
  }

  /** @param {boolean} isAllowed */
  async answer(isAllowed) {
    const { question, lifted } = this;
    this.question = null;
    this.lift(null);
    this.update();
    if (!isAllowed || !question || !lifted) return;
    const { parts, settling } = question;
    await this.edit({ edit: "allow-any-angle", parts }, this.chosen);
    await this.alter(() => lifted.pieces, settling);
  }

  /** One of `draft/edit.rs`, on the open sheet unless it names another. @param {object} edit @param {number[]} [chosen] Afterwards. */
  edit(edit, chosen) {
    const body = { sheet: this.sheetIndex, ...edit };
    return this.change(`draft/${this.nestIndex}/edit`, body, chosen);
  }

  /** The loose pieces go to free places on another sheet, or with none to the tray. @param {number} [to] */
  send(to) {
    const edit = to === undefined ? "to-tray" : "send";
    return this.loose.length && this.edit({ edit, pieces: this.loose, to });
  }

  /** A change that the server works out. @param {string} path @param {unknown} [body] @param {number[]} [chosen] Afterwards. */
  async change(path, body, chosen = []) {
    if (!this.isOpen || this.lifted) return;
    this.isBusy = true;
    this.update();
    try {
      const outcome = await this.store.change(path, body);
      const sheet = outcome?.sheet ?? this.sheetIndex;
      if (sheet !== this.sheetIndex || !outcome?.pieces.length)
        this.#reopen(sheet);
      this.chosen = outcome?.pieces.length ? outcome.pieces : chosen;
      this.note = outcome?.stayed
        ? `${count(outcome.stayed, "part")} found no room on this sheet.`
        : "";
      const box = boxRound(this.board, this.pieces(outcome?.pieces ?? []));
      if (outcome?.pieces.length) this.board.stage.reveal([box[0], box[1]]);
    } finally {
      this.isBusy = false;
      this.update();
    }
  }

  /** The view stays if the operator has zoomed in on this one. @param {number} sheet */
  #reopen(sheet) {
    if (sheet !== this.sheetIndex || !this.board.stage.view)
      this.open(this.nestIndex, sheet);
  }

  /** Shows the result, to be accepted or rejected. @param {Box} region */
  async renest(region) {
    if (!this.isOpen || this.lifted) return;
    const { sheet } = this;
    this.isBusy = true;
    this.box = region;
    this.choose([]);
    try {
      const path = `draft/${this.nestIndex}/renest`;
      const trial = { ...this.trial([]), region };
      await this.store.job.saved;
      const found = await this.store.job.call("POST", path, trial);
      this.replaced = sheet.placements;
      sheet.placements = found;
    } finally {
      this.isBusy = false;
      this.box = this.replaced && region;
      this.#show();
    }
  }

  /** @param {boolean} isAccepted */
  async decide(isAccepted) {
    const { sheet, store, replaced } = this;
    if (!replaced) return;
    const found = sheet.placements;
    sheet.placements = replaced;
    this.replaced = null;
    this.box = null;
    if (!isAccepted) return this.#show();
    store.move(this.nestIndex, sheet, found);
    await store.job.inTurn(() => store.send());
  }

  /** After a change to what is chosen, hatched or asked. */
  update() {
    this.board.stage.refresh("marks");
    this.onChange();
  }

  /** After a change to the pieces or the sheets, of which there may now be fewer. */
  #show() {
    this.nestIndex = Math.min(this.nestIndex, this.store.nests.length - 1);
    this.sheetIndex = Math.min(this.sheetIndex, this.nest.sheets.length - 1);
    const size = this.sheet.placements.length;
    this.chosen = this.chosen.filter((index) => index < size);
    this.board.hold(this.nest.parts, this.sheet);
    this.onChange();
  }
}
