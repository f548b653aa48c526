// Test pieces for a machine, and keeping what they show.
import { button, download, fill, h, showDialog } from "../../../report/viewer/dom.js";
import { Player } from "../../../report/viewer/player.js";
import { bareFeed, feedWords, length, unit } from "../../../report/viewer/units.js";
import { settle } from "../fields/field_state.js";
import { action, choice, field, thicknessField, valueOf } from "../fields/forms.js";
import { stored } from "../fields/sizes.js";
import { notes, trouble } from "../messages/messages.js";
import { call } from "../server/api.js";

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

/** @param {MachineFile} file */
export function calibrationCard(file) {
  const [made, said] = [
    h("div", { class: "list" }),
    h("div", { role: "status" }),
  ];
  const { offers, process } = file.state.machine;
  const consumables = [
    ...new Set(offers.flatMap((offer) => offer.consumables)),
  ].map((name) => [name]);
  const forget = () => [made, said].forEach((own) => fill(own));
  const fields = [
    field("Material", offers[0]?.material, forget, {
      choices: offers.map((offer) => offer.material),
    }),
    thicknessField("", forget),
    choice("Consumable", "", [["", "by the chart"], ...consumables], forget),
  ];
  const rowFields = h("div", { class: "fields" }, fields);
  const row = () => {
    const [material, thickness, consumable] = fields.map(valueOf);
    return { material, thickness: stored(thickness), consumable };
  };
  const refuse = (/** @type {unknown} */ error) =>
    void fill(said, trouble(error));
  const keep = (/** @type {object} */ change, /** @type {string} */ what) =>
    file
      .change(change)
      .then(
        () =>
          fill(
            said,
            h("strong", {}, `✓ The chart now has ${what}.`),
            notes(file.state.warnings),
          ),
        refuse,
      );

  /** The buttons that keep a square's values. @param {Piece} piece */
  const rungButtons = ({ rungs, consumable }) => {
    // Keeping one may change which consumable the chart prefers.
    const tried = { ...row(), consumable: consumable ?? "" };
    const own = (/** @type {Rung} */ rung, /** @type {number} */ i) => {
      const cells = {
        feed: bareFeed(rung.feed),
        ...(rung.power && { power: String(rung.power) }),
      };
      const words = `${feedWords(rung.feed)}${rung.power ? ` at ${rung.power}%` : ""}`;
      return button(
        String(i + 1),
        () => keep({ values: { row: tried, cells } }, words),
        { "aria-label": `${i + 1}: ${words}` },
      );
    };
    return [
      h("p", {}, "Tap the square that came out best, to keep its values:"),
      h("div", { class: "rungs" }, rungs.map(own)),
    ];
  };
  /** @param {"kerf" | "ladder"} test */
  const make = async (test) => {
    if (!(await settle(rowFields))) return;
    const trial = { test, row: row() };
    /** @type {Piece | undefined} */
    const piece = await call("POST", `${file.path}/test`, trial).catch(refuse);
    fill(made);
    if (!piece) return;
    const { post, "send-to": folder } = file.state.machine.settings;
    const send = () =>
      call("POST", `${file.path}/test`, { ...trial, sends: true }).then(
        () => fill(said, `✓ ${piece.name} is in ${folder}.`),
        refuse,
      );
    fill(said);
    fill(
      made,
      h("img", {
        class: "trial",
        alt: "The test piece",
        src: `data:image/svg+xml,${encodeURIComponent(piece.picture)}`,
      }),
      h(
        "p",
        {},
        `It needs ${length(...piece.plate)} from the origin${piece.consumable ? `, and is cut with ${piece.consumable}` : ""}.`,
      ),
      notes(piece.warnings),
      h(
        "div",
        { class: "row" },
        button("Dry-run it", () => dryRun(piece, post[0])),
        button("Save the program", () => download(piece.name, piece.program), {
          class: "primary",
        }),
        folder && button("Send to machine", send),
      ),
      test === "ladder" && rungButtons(piece),
    );
  };
  const hint = `The ${process === "router" ? "bit" : "kerf"}'s middle follows ${length(file.state.square)}. Measure the cold piece, halfway up its edge.`;
  const measured = field(`The square measures (${unit()})`, "", undefined, {
    inputmode: "decimal",
  });
  const keepKerf = async () => {
    if (!(await settle(rowFields))) return;
    const kerf = { row: row(), measured: valueOf(measured) };
    /** @type {{old: number | null, new: number, is_doubtful: boolean} | undefined} */
    const change = await call("POST", `${file.path}/kerf`, kerf).catch(refuse);
    if (!change) return;
    const instead =
      change.old === null ? "" : `, in place of ${length(change.old)}`;
    const words = `a kerf of ${length(change.new)}`;
    const keepIt = () => keep({ kerf }, words + instead);
    if (!change.is_doubtful) return keepIt();
    const question = trouble({
      message: `that gives ${words}, where the chart has ${length(change.old ?? 0)}`,
      help: "a kerf is seldom that far out: check what you measured and typed",
    });
    const answers = [
      action("Keep it all the same", keepIt),
      button("Leave the chart", () => fill(said)),
    ];
    fill(said, question, h("div", { class: "row" }, answers));
  };
  return h(
    "section",
    { class: "card wide", "aria-label": "Calibrate" },
    h("h2", {}, "Calibrate"),
    rowFields,
    h(
      "div",
      { class: "row" },
      button("Make a square for the kerf", () => make("kerf")),
      button("Make a ladder of feeds", () => make("ladder")),
    ),
    made,
    h(
      "div",
      { class: "row ruled" },
      measured,
      action("Keep its kerf", keepKerf),
    ),
    h("small", {}, hint),
    said,
  );
}
