// The chosen pieces: where they lie, and all that can be done to them.
import { button, facts, h } from "../../../../report/viewer/dom.js";
import {
  INCH,
  bare,
  count,
  length,
  unit,
  units,
} from "../../../../report/viewer/units.js";
import { action, field, valueOf } from "../../fields/forms.js";
import { pickOne } from "../controls.js";
import { sheetWords } from "../sheet_list.js";
import { nameOf } from "../../pictures/board.js";
import { Refusal } from "../../server/api.js";
import {
  boxRound,
  flipped,
  lengthOnSheet,
  middleOf,
  nextTurn,
  shifted,
  turned,
} from "./moves.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("../controls.js").Controls} Controls */
/** @typedef {import("../../../../report/viewer/plate.js").Placement} Placement */

/** Each with its key's name, the signs for a nudge and a bump, and its way. @type {[string, string, string, number, number][]} */
const WAYS = [
  ["Left", "←", "⇤", -1, 0],
  ["Up", "↑", "⤒", 0, 1],
  ["Down", "↓", "⤓", 0, -1],
  ["Right", "→", "⇥", 1, 0],
];

/** About their middle. @param {Editor} editor @param {(pieces: Placement[]) => number} degrees */
function turn(editor, degrees) {
  return editor.alter((pieces) =>
    turned(pieces, degrees(pieces), middleOf(boxRound(editor.board, pieces))),
  );
}

/** @param {string} text */
function angleOf(text) {
  const plain = text.replace(",", ".").replace(/\s*°$/, "");
  if (/^-?\d*\.?\d+$/.test(plain) && Math.abs(Number(plain)) <= 360)
    return Number(plain);
  throw new Refusal({
    message: "this is no angle",
    help: "type a number from -360 to 360",
  });
}

/** A field that is made again when its value changes other than by typing. @param {Editor} editor @param {Controls} controls @param {string} label @param {() => string} value @param {(text: string) => unknown} save */
function followingField(editor, controls, label, value, save) {
  const holder = h("div");
  let last = "";
  let typed = "";
  const take = (/** @type {string} */ text) => {
    typed = text;
    save(text);
  };
  controls.follow(() => {
    const now = editor.chosen.length ? value() : "";
    const state = JSON.stringify([
      now,
      editor.chosen,
      editor.isOpen,
      editor.loose.length,
    ]);
    if (state === last) return;
    last = state;
    const isAsTyped =
      typed === now && holder.firstChild && valueOf(holder) === now;
    typed = "";
    if (isAsTyped) return;
    const hadFocus = holder.contains(document.activeElement);
    const disabled = !editor.isOpen || !editor.loose.length;
    holder.replaceChildren(field(label, now, take, { disabled }));
    if (hadFocus) holder.querySelector("input")?.focus();
  });
  return holder;
}

/** X and Y are those of the lower left corner of their box, and the angle is that of the first. @param {Editor} editor @param {Controls} controls */
function placeFields(editor, controls) {
  const shownPieces = () =>
    editor.pieces(editor.loose.length ? editor.loose : editor.chosen);
  const coordinate = (
    /** @type {string} */ name,
    /** @type {number} */ axis,
  ) => {
    const save = (/** @type {string} */ text) => {
      const to = lengthOnSheet(text);
      editor.alter((pieces) => {
        const by = to - boxRound(editor.board, pieces)[axis];
        return shifted(pieces, axis ? [0, by] : [by, 0]);
      });
    };
    const value = () => bare(boxRound(editor.board, shownPieces())[axis]);
    return followingField(editor, controls, `${name} (${unit()})`, value, save);
  };
  const angle = () => String(Number(shownPieces()[0].rotation.toFixed(2)));
  const setAngle = (/** @type {string} */ text) => {
    const to = angleOf(text);
    turn(editor, (pieces) => to - pieces[0].rotation);
  };
  const angleField = followingField(
    editor,
    controls,
    "Angle (°)",
    angle,
    setAngle,
  );
  return h("div", { class: "three" }, ["X", "Y"].map(coordinate), angleField);
}

/** @param {Editor} editor @param {Controls} controls @param {(own: HTMLButtonElement) => HTMLButtonElement} forLoose */
function slideRows(editor, controls, forLoose) {
  const { job } = editor.store;
  const step = () => job.view.nudge ?? (units.inches ? INCH / 16 : 1);
  const setStep = (/** @type {string} */ text) => {
    if (lengthOnSheet(text) <= 0)
      throw new Refusal({
        message: "a step is more than 0",
        help: "type another",
      });
    job.view.nudge = lengthOnSheet(text);
    job.keepView();
    // The arrow keys are for nudging again.
    stepField.querySelector("input")?.blur();
  };
  const label = `Nudge by (${unit()})`;
  /** @type {HTMLElement} */
  const stepField = followingField(
    editor,
    controls,
    label,
    () => bare(step()),
    setStep,
  );
  const nudges = WAYS.map(([way, sign, , x, y]) => {
    const nudge = () =>
      editor.alter((own) => shifted(own, [x * step(), y * step()]));
    const more = {
      "aria-label": `Nudge ${way.toLowerCase()}`,
      "data-key": `Arrow${way}`,
    };
    return forLoose(button(sign, nudge, more));
  });
  const bumps = WAYS.map(([way, , sign]) => {
    const bump = () => editor.alter((own) => own, { bump: way.toLowerCase() });
    const more = {
      "aria-label": `Bump ${way.toLowerCase()}`,
      "data-key": `Shift+Arrow${way}`,
    };
    return forLoose(button(sign, bump, more));
  });
  return [
    h("div", { class: "ways" }, h("span", {}, "Nudge"), nudges),
    h("div", { class: "step" }, stepField),
    h("div", { class: "ways" }, h("span", {}, "Bump"), bumps),
  ];
}

/** @param {Editor} editor */
function askWhereTo(editor) {
  const others = [...editor.nest.sheets.keys()].filter(
    (own) => own !== editor.sheetIndex,
  );
  pickOne(
    "Move to a free place on",
    others.map((own) => [
      sheetWords(editor, editor.nestIndex, own),
      () => editor.send(own),
    ]),
    !others.length && h("p", {}, "There is no other sheet. Add one first."),
  );
}

/** The quantity of its row in the job goes up too. @param {Editor} editor */
async function addOneMore(editor) {
  const [{ part }] = editor.pieces(editor.chosen);
  const waiting = () =>
    editor.store.nests.flatMap((nest) => nest.tray ?? []).length;
  const before = waiting();
  await editor.change(`draft/${editor.nestIndex}/one-more`, {
    sheet: editor.sheetIndex,
    part,
  });
  const isPlaced = editor.chosen.length > 0;
  if (!isPlaced)
    editor.note = "It found no room on this sheet, and is in the tray.";
  if (waiting() - before > Number(!isPlaced))
    editor.note =
      "Its drawing holds several parts. One more of the whole drawing is added: see the tray.";
  editor.update();
  await editor.store.job.load();
}

/** @param {Editor} editor */
function title(editor) {
  const pieces = editor.pieces(editor.chosen);
  const names = new Set(pieces.map((at) => nameOf(editor.board.partOf(at))));
  const [name = ""] = names;
  if (names.size > 1) return count(pieces.length, "part");
  return pieces.length > 1 ? `${pieces.length} × ${name}` : name;
}

/** For a nest that cannot be changed. @param {Editor} editor */
function description(editor) {
  const [at] = editor.pieces(editor.chosen);
  if (!at) return [];
  const [x0, y0, x1, y1] = editor.board.boxOf(at);
  const hasGrain = editor.board.partOf(at).grain;
  return [
    facts([
      ["Size", length(x1 - x0, y1 - y0)],
      ["Grain", hasGrain && "along the sheet"],
      ["X", bare(x0)],
      ["Y", bare(y0)],
    ]),
  ];
}

/** @param {Editor} editor @param {Controls} controls @param {import("./flush.js").Flush} flush */
export function chosenPanel(editor, controls, flush) {
  // One that is dead only while the server works would lose the focus.
  const forLoose = (/** @type {HTMLButtonElement} */ own) =>
    controls.usable(own, () => editor.loose.length);
  const turner = (/** @type {1 | -1} */ way) => () =>
    turn(editor, (pieces) => nextTurn(editor.nest, pieces, way));
  const mayFlip = () =>
    editor.pieces().every((at) => editor.nest.turns[at.part][1]);
  const flip = button(
    "Flip",
    () => editor.alter((own) => flipped(editor.board, own)),
    { "data-key": "x" },
  );
  const setPinned = (/** @type {boolean} */ pinned) =>
    editor.alter(
      (own) => own.map((at) => ({ ...at, pinned })),
      undefined,
      editor.chosen,
    );
  const isOnePart = () =>
    new Set(editor.pieces(editor.chosen).map((at) => at.part)).size === 1;
  const oneMore = action("One more", () => addOneMore(editor), {
    "data-key": "o",
  });
  controls.shown(oneMore, () => editor.isAllEditable);
  const tools = h(
    "div",
    { class: "list" },
    placeFields(editor, controls),
    h(
      "div",
      { class: "pair" },
      forLoose(
        button("↺", turner(1), { "aria-label": "Turn left", "data-key": "r" }),
      ),
      forLoose(
        button("↻", turner(-1), {
          "aria-label": "Turn right",
          "data-key": "Shift+r",
        }),
      ),
      controls.usable(flip, () => editor.loose.length && mayFlip()),
      forLoose(
        button("Flush", () => flush.begin(), {
          "data-key": "l",
        }),
      ),
      controls.toggle(
        "Pin",
        () => editor.chosen.length && !editor.loose.length,
        setPinned,
        { "data-key": "p" },
      ),
    ),
    slideRows(editor, controls, forLoose),
    h(
      "div",
      { class: "pair" },
      forLoose(
        button("Move to…", () => askWhereTo(editor), { "data-key": "v" }),
      ),
      forLoose(
        action("To tray", () => editor.send(), { "data-key": "Delete" }),
      ),
      controls.usable(
        oneMore,
        () => isOnePart() && !editor.store.saved.is_stale,
      ),
    ),
  );
  const remarks = () => {
    const pinned = editor.chosen.length - editor.loose.length;
    const isFreed = editor
      .pieces()
      .some((at) => editor.nest.any_angle?.includes(at.part));
    if (pinned && editor.loose.length) return `${pinned} pinned: those stay.`;
    return isFreed && "You have allowed any angle.";
  };
  const described = controls.redrawn(
    h("div"),
    () => !editor.isEditable && editor.pieces(editor.chosen),
    () => description(editor),
  );
  const isShown = () =>
    editor.chosen.length && !editor.tool && !editor.question;
  return [
    controls.shown(
      h(
        "div",
        { class: "list" },
        controls.text("h2", () => title(editor), { "aria-live": "polite" }),
        controls.text("small", remarks),
        controls.shown(described, () => !editor.isEditable),
      ),
      isShown,
    ),
    controls.shown(tools, () => isShown() && editor.isEditable),
  ];
}
