// Test pieces for a machine, and keeping what they show.
import {
  button,
  download,
  fill,
  h,
  showDialog,
} from "../../../report/viewer/dom.js";
import { Player } from "../../../report/viewer/player.js";
import {
  bareFeed,
  feedWords,
  length,
  unit,
} from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import {
  action,
  choice,
  field,
  thicknessField,
  valueOf,
} from "../fields/forms.js";
import { stored } from "../fields/sizes.js";
import { notes, trouble } from "../messages/messages.js";
import { call } from "../server/api.js";
import { consumableTitle, isBeam } from "../settings/processes.js";

/** @typedef {import("../server/machine.js").MachineFile} MachineFile */
/** @typedef {{feed: number, power: number | null}} Rung */
/** @typedef {{name: string, program: string, picture: string, plate: number[], consumable: string | null, rungs: Rung[], warnings: import("../messages/messages.js").Diagnostic[]}} Piece */

/** @param {Piece} piece @param {string} post */
async function dryRun({ name, program }, post) {
  const player = new Player(
    await call(
      "POST",
      `play?${new URLSearchParams({ path: name, post })}`,
      new Blob([program]),
    ),
  );
  player.stage.tools.prepend(button("Close", () => dialog.close()));
  const dialog = showDialog({ class: "large" }, player.element);
}

class Calibration {
  /** The test piece. */
  #made = h("div", { class: "list" });
  #said = h("div", { role: "status" });
  #measured = field(`The square measures (${unit()})`, "", undefined, {
    inputmode: "decimal",
  });

  /** @param {MachineFile} file */
  constructor(file) {
    this.file = file;
    const { offers, process } = file.state.machine;
    const consumables = new Set(offers.flatMap((offer) => offer.consumables));
    const choices = [
      ["", "by the chart"],
      ...[...consumables].map((name) => [name]),
    ];
    const forget = () => {
      fill(this.#made);
      fill(this.#said);
    };
    this.fields = [
      field("Material", offers[0]?.material, forget, {
        choices: offers.map((offer) => offer.material),
      }),
      thicknessField("", forget),
      choice(consumableTitle(process), "", choices, forget),
    ];
    this.form = h("div", { class: "fields" }, this.fields);
  }

  card() {
    const { machine, square } = this.file.state;
    const cutter = machine.process === "router" ? "bit" : "kerf";
    const piece = isBeam(machine.process) ? "cold piece" : "piece";
    const hint = `The ${cutter}'s middle follows ${length(square)}. Measure the ${piece}, halfway up its edge.`;
    return h(
      "section",
      { class: "card wide", "aria-label": "Calibrate" },
      h("h2", {}, "Calibrate"),
      this.form,
      h(
        "div",
        { class: "row" },
        button("Make a square for the kerf", () => this.#make("kerf")),
        button("Make a ladder of feeds", () => this.#make("ladder")),
      ),
      this.#made,
      h(
        "div",
        { class: "row ruled" },
        this.#measured,
        action("Keep its kerf", () => this.#keepKerf()),
      ),
      h("small", {}, hint),
      this.#said,
    );
  }

  /** The settings that choose the row of the chart. */
  #row() {
    const [material, thickness, consumable] = this.fields.map(valueOf);
    return { material, thickness: stored(thickness), consumable };
  }

  #refuse = (/** @type {unknown} */ error) =>
    void fill(this.#said, trouble(error));

  /** Gives nothing if it is refused. @param {"test" | "kerf"} route @param {object} body */
  #ask(route, body) {
    return call("POST", `${this.file.path}/${route}`, body).catch(this.#refuse);
  }

  /** @param {object} change @param {string} what The chart has then. */
  #keep(change, what) {
    const tell = () => {
      const done = h("strong", {}, `✓ The chart now has ${what}.`);
      fill(this.#said, done, notes(this.file.state.warnings));
    };
    return this.file.change(change).then(tell, this.#refuse);
  }

  /** @param {"kerf" | "ladder"} test */
  async #make(test) {
    if (!(await settle(this.form))) return;
    const trial = { test, row: this.#row() };
    /** @type {Piece | undefined} */
    const piece = await this.#ask("test", trial);
    fill(this.#made);
    if (!piece) return;
    const cutWith = piece.consumable
      ? `, and is cut with ${piece.consumable}`
      : "";
    const src = `data:image/svg+xml,${encodeURIComponent(piece.picture)}`;
    fill(this.#said);
    fill(
      this.#made,
      h("img", { class: "trial", alt: "The test piece", src }),
      h(
        "p",
        {},
        `It needs ${length(...piece.plate)} from the origin${cutWith}.`,
      ),
      notes(piece.warnings),
      this.#programButtons(piece, trial),
      test === "ladder" && this.#rungButtons(piece),
    );
  }

  /** @param {Piece} piece @param {object} trial What it was made from. */
  #programButtons(piece, trial) {
    const { post, "send-to": folder } = this.file.state.machine.settings;
    const send = async () => {
      const sent = await this.#ask("test", { ...trial, sends: true });
      if (sent) fill(this.#said, `✓ ${piece.name} is in ${folder}.`);
    };
    const save = () => download(piece.name, piece.program);
    return h(
      "div",
      { class: "row" },
      button("Dry-run it", () => dryRun(piece, post[0])),
      button("Save the program", save, { class: "primary" }),
      folder && button("Send to machine", send),
    );
  }

  /** The buttons that keep a square's values. @param {Piece} piece */
  #rungButtons({ rungs, consumable }) {
    // Keeping one may change which consumable the chart prefers.
    const row = { ...this.#row(), consumable: consumable ?? "" };
    const own = (
      /** @type {Rung} */ { feed, power },
      /** @type {number} */ i,
    ) => {
      const cells = {
        feed: bareFeed(feed),
        ...(power && { power: String(power) }),
      };
      const words = feedWords(feed) + (power ? ` at ${power}%` : "");
      const keep = () => this.#keep({ values: { row, cells } }, words);
      return button(String(i + 1), keep, {
        "aria-label": `${i + 1}: ${words}`,
      });
    };
    return [
      h("p", {}, "Tap the square that came out best, to keep its values:"),
      h("div", { class: "rungs" }, rungs.map(own)),
    ];
  }

  async #keepKerf() {
    if (!(await settle(this.form))) return;
    const kerf = { row: this.#row(), measured: valueOf(this.#measured) };
    /** @type {{old: number | null, new: number, is_doubtful: boolean} | undefined} */
    const change = await this.#ask("kerf", kerf);
    if (!change) return;
    const instead =
      change.old === null ? "" : `, in place of ${length(change.old)}`;
    const words = `a kerf of ${length(change.new)}`;
    const keepIt = () => this.#keep({ kerf }, words + instead);
    if (!change.is_doubtful) return keepIt();
    const question = trouble({
      message: `that gives ${words}, where the chart has ${length(change.old ?? 0)}`,
      help: "a kerf is seldom that far out: check what you measured and typed",
    });
    const answers = [
      action("Keep it all the same", keepIt),
      button("Leave the chart", () => fill(this.#said)),
    ];
    fill(this.#said, question, h("div", { class: "row" }, answers));
  }
}

/** @param {MachineFile} file */
export function calibrationCard(file) {
  return new Calibration(file).card();
}
