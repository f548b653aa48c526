// What was really cut: each sheet of a nest on the rack is confirmed, and its bad pieces are scrapped.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { count } from "../../../report/viewer/units.js";
import { action } from "../fields/forms.js";
import { notes, trouble } from "../messages/messages.js";
import { askForScrap } from "./scrapping.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../dry_run/programs.js").Programs} Programs */
/** @typedef {{sheet: number, run: number, number: number}} Piece */
/** @typedef {{sheets: {runs: number, runs_cut: number}[], scrapped: Piece[], diagnostics: import("../messages/messages.js").Diagnostic[]}} Progress */

/** The controls of one nest, which all show its state as the rack has it. */
export class Confirming {
  #warnings = h("div");
  #whole = h("div", { class: "row" });
  #said = h("div", { role: "status" });
  /** @type {HTMLElement[]} */
  #ofSheets;

  /** @param {Job} job @param {Programs} nest */
  constructor(job, nest) {
    this.job = job;
    this.nest = nest;
    this.#ofSheets = nest.layout.sheets.map(() =>
      h("div", { class: "row progress" }),
    );
    this.#draw();
  }

  /** What must be heeded before a program is run. */
  get warnings() {
    return this.#warnings;
  }

  /** For the whole nest. */
  get foot() {
    return [this.#whole, this.#said];
  }

  /** @param {number} index */
  ofSheet(index) {
    return this.#ofSheets[index];
  }

  /**
   * Another PC may have confirmed it meanwhile, so the state is read again whatever the answer.
   * @param {object} report
   * @param {HTMLElement} said
   */
  async send(report, said = this.#said) {
    const path = this.nest.folder;
    const told = await this.job
      .write("POST", "confirm", { path, ...report })
      .then(
        (changes) =>
          notes(changes.map((/** @type {string} */ message) => ({ message }))),
        trouble,
      );
    /** @type {Programs[]} */
    const nests = await this.job.call("GET", "programs");
    this.nest.progress =
      nests.find((own) => own.folder === path)?.progress ?? this.nest.progress;
    fill(said, told);
    this.#draw();
  }

  /** Asks first if scrapped pieces go with it. @param {{sheet?: number, run?: number}} which All, if it names none. */
  async #undo(which) {
    const scrapped = (this.nest.progress?.scrapped ?? []).filter(
      ({ sheet, run }) =>
        !which.sheet || (sheet === which.sheet && run === which.run),
    );
    const question = `That also forgets ${count(scrapped.length, "scrapped piece")}, which will then not wait to be cut again. Undo it all the same?`;
    if (!scrapped.length || confirm(question))
      await this.send({ ...which, undo: true });
  }

  #draw() {
    const { progress, trouble: error } = this.nest;
    if (!progress) {
      const idle =
        "This nest does not use the rack, so there is nothing to confirm.";
      return void fill(
        this.#whole,
        error ? trouble(error) : h("small", {}, idle),
      );
    }
    fill(
      this.#warnings,
      progress.diagnostics.map((own) => trouble(own)),
    );
    this.#ofSheets.forEach((own, index) =>
      fill(own, this.#sheetControls(index + 1, progress)),
    );
    const isBegun = progress.sheets.some((own) => own.runs_cut > 0);
    if (progress.sheets.every((own) => own.runs_cut >= own.runs))
      return void fill(
        this.#whole,
        h("strong", { class: "own" }, "✓ Confirmed as cut"),
        action("Undo", () => this.#undo({})),
        h("a", { class: "button", href: "#/orders" }, "See the orders"),
        h("a", { class: "button", href: "#/rack" }, "See the rack"),
      );
    fill(
      this.#whole,
      h(
        "p",
        { class: "own" },
        "A confirmed sheet comes off the rack, its offcuts go on, and its pieces count for their orders.",
      ),
      action(
        isBegun ? "Confirm the rest as cut" : "Confirm as cut",
        () => this.send({}),
        { class: "primary" },
      ),
    );
  }

  /** @param {number} sheet @param {Progress} progress */
  #sheetControls(sheet, progress) {
    const { runs, runs_cut: cut } = progress.sheets[sheet - 1];
    const scrapped = progress.scrapped.filter((own) => own.sheet === sheet);
    const times = runs === 1 ? "" : ` ${cut} of ${runs} times`;
    const state = [
      cut === 0 ? "Not cut yet" : `✓ Cut${times}`,
      scrapped.length > 0 && `${count(scrapped.length, "piece")} scrapped`,
    ];
    const next =
      runs === 1
        ? `Sheet ${sheet} is cut`
        : `Run ${cut + 1} of sheet ${sheet} is cut`;
    return [
      h("span", { class: "own" }, state.filter(Boolean).join(", ")),
      cut > 0 &&
        action(`Undo sheet ${sheet}`, () => this.#undo({ sheet, run: cut })),
      cut < runs && action(next, () => this.send({ sheet, run: cut + 1 })),
      cut > 0 && button("Scrap pieces…", () => askForScrap(this, sheet, cut)),
    ];
  }
}
