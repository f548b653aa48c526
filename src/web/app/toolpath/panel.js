// The controls for the chosen piece and contour. All that a tap or a drag can do is here too, with a key.
import { button, h } from "../../../report/viewer/dom.js";
import { shortcut } from "../../../report/viewer/keys.js";
import { INCH, count, units } from "../../../report/viewer/units.js";
import { action, lengthField } from "../fields/forms.js";
import { lengthOf } from "../fields/sizes.js";
import { Refusal } from "../server/api.js";
import { ordinal } from "./picture.js";

/** @typedef {import("./editor.js").ToolpathEditor} ToolpathEditor */
/** @typedef {import("./plan.js").Contour} Contour */
/** @typedef {import("./plan.js").Piece} Piece */
/** @typedef {import("../../../report/viewer/dom.js").Child} Child */

/** So many steps take a start or a tab once round its contour. */
const STEPS_ROUND = 24;

/** What a start is called. A router and a knife have no lead-in. @param {ToolpathEditor} editor */
export function startName({ plan }) {
  return plan.preview.has_leads ? "lead-in" : "start";
}

/** @param {string} title @param {(Child | Child[])[]} controls */
function group(title, ...controls) {
  const attributes = { class: "controls", role: "group", "aria-label": title };
  return h("div", attributes, h("span", {}, title), ...controls);
}

/** In place of controls. @param {string} why */
function barred(why) {
  return h("small", {}, `Not possible: ${why}.`);
}

/**
 * A list to choose from, with keys for the previous and the next.
 * @param {string} name @param {string[]} titles @param {number} now @param {(index: number) => void} choose @param {string} keys
 */
function picker(name, titles, now, choose, keys) {
  const options = titles.map((title, i) =>
    h("option", { value: i, selected: i === now }, title),
  );
  const select = h(
    "select",
    { "aria-label": name, change: () => choose(Number(select.value)) },
    now < 0 && h("option", { disabled: true, selected: true }, "None chosen"),
    options,
  );
  const { length } = titles;
  const noun = name.toLowerCase();
  const previous = () => choose((Math.max(now, 0) + length - 1) % length);
  const next = () => choose((now + 1) % length);
  return [
    select,
    shortcut(`Previous ${noun}`, keys[0], previous),
    shortcut(`Next ${noun}`, keys[1], next),
  ];
}

/** @param {ToolpathEditor} editor @param {(piece: Piece) => void} show */
function piecePicker(editor, show) {
  const { pieces } = editor.plan;
  const title = (/** @type {Piece} */ { turn, number, at, isEdited }) =>
    `${ordinal(turn + 1)}: piece ${number}, ${at.part}${isEdited ? " (edited)" : ""}`;
  const choose = (/** @type {number} */ turn) => {
    editor.choose(pieces[turn].contours[0]);
    show(pieces[turn]);
  };
  const now = editor.piece?.turn ?? -1;
  return group("Piece", picker("Piece", pieces.map(title), now, choose, "[]"));
}

/** @param {ToolpathEditor} editor @param {Piece} piece */
function orderControls(editor, piece) {
  const last = editor.plan.pieces.length - 1;
  /** @param {string} label @param {string} key @param {(now: number) => number} turnFor */
  const move = (label, key, turnFor) =>
    action(label, () => editor.setTurn(piece, turnFor), {
      "aria-label": `Cut ${label.toLowerCase()}`,
      "data-key": key,
      disabled: Math.max(0, Math.min(last, turnFor(piece.turn))) === piece.turn,
    });
  return group(
    "Cut it",
    move("First", "Home", () => 0),
    move("Earlier", "PageUp", (now) => now - 1),
    move("Later", "PageDown", (now) => now + 1),
    move("Last", "End", () => last),
  );
}

/** @param {ToolpathEditor} editor @param {Contour} contour */
function contourControls(editor, contour) {
  const { contours } = contour.piece;
  const titles = contours.map(
    ({ name, planned }) => name + (planned.is_skipped ? " (skipped)" : ""),
  );
  const choose = (/** @type {number} */ i) => editor.choose(contours[i]);
  const { is_skipped } = contour.planned;
  const bar = contour.drawn.bars.skip;
  return group(
    "Contour",
    picker("Contour", titles, contour.index, choose, ",."),
    action("Skip", () => editor.toggleSkip(contour), {
      "aria-label": "Skip this contour",
      "aria-pressed": String(is_skipped),
      "data-key": "x",
      disabled: Boolean(bar),
    }),
  );
}

/** The arrow keys move the chosen handle. @param {ToolpathEditor} editor @param {import("./plan.js").Handle} handle @param {string} name */
function movers(editor, handle, name) {
  const { contour, at, tab } = handle;
  const isChosen = tab === editor.choice.tab;
  const step = contour.length / STEPS_ROUND;
  const little = units.inches ? INCH / 16 : 2;
  const by = (/** @type {number} */ distance) => () =>
    editor.moveHandle(handle, contour.clockwise(at, distance));
  /** @param {string} sign @param {string} words @param {string} key @param {number} way */
  const pair = (sign, words, key, way) => [
    action(sign, by(way * step), {
      "aria-label": `Move the ${name} ${words}`,
      "data-key": isChosen && key,
    }),
    isChosen &&
      action(`Move the ${name} a little ${words}`, by(way * little), {
        hidden: true,
        "data-key": `Shift+${key}`,
      }),
  ];
  return [
    ...pair("↺", "anticlockwise", "ArrowLeft", -1),
    ...pair("↻", "clockwise", "ArrowRight", 1),
  ];
}

/** @param {ToolpathEditor} editor @param {Contour} contour */
function startControls(editor, contour) {
  const name = startName(editor);
  const title = name[0].toUpperCase() + name.slice(1);
  const bar = contour.drawn.bars.start;
  if (bar) return group(title, barred(bar));
  // A hole that shares cuts has no start until it is given one.
  const at = contour.planned.start ?? contour.roomiest();
  return group(
    title,
    movers(editor, { contour, tab: -1, at }, name),
    action("Automatic", () => editor.setStart(contour, null), {
      "aria-label": `Automatic ${name}`,
      disabled: !contour.planned.is_start_by_hand,
    }),
  );
}

/** @param {ToolpathEditor} editor @param {Contour} contour */
function tabControls(editor, contour) {
  const { tabs, are_tabs_by_hand } = contour.planned;
  const bar = contour.drawn.bars.tabs;
  if (bar) return group("Tabs", barred(bar));
  const next = ((editor.choice.tab + 2) % (tabs.length + 1)) - 1;
  return group(
    "Tabs",
    action("Add", () => editor.addTab(contour, contour.roomiest()), {
      "aria-label": "Add a tab",
      "data-key": "a",
    }),
    button("Next", () => editor.choose(contour, next), {
      "aria-label": "Next tab",
      "data-key": "h",
      disabled: !tabs.length,
    }),
    action("Automatic", () => editor.resetTabs(contour), {
      "aria-label": "Automatic tabs",
      disabled: !are_tabs_by_hand,
    }),
  );
}

/** @param {ToolpathEditor} editor @param {import("./plan.js").Handle} handle */
function chosenTabControls(editor, handle) {
  const { contour, tab } = handle;
  const { tabs } = contour.planned;
  const setWidth = (/** @type {string} */ text) => {
    const width = text ? lengthOf(text) : null;
    if (width !== null && !Number.isFinite(width))
      throw new Refusal({ message: "that is no width", help: "type a number" });
    return editor.changeTab(contour, tab, { width });
  };
  const width = tabs[tab].width ?? contour.drawn.tab_width;
  return group(
    `Tab ${tab + 1} of ${tabs.length}`,
    movers(editor, handle, "tab"),
    action("Remove", () => editor.removeTab(contour, tab), {
      "aria-label": "Remove the tab",
      "data-key": "Delete",
    }),
    lengthField("Width", width, setWidth),
  );
}

/** @param {ToolpathEditor} editor @param {Piece} piece @param {number} alike How many pieces of its part the nest has. */
function pieceControls(editor, piece, alike) {
  return h(
    "div",
    { class: "pair" },
    action("Reset piece", () => editor.reset(piece), {
      "data-key": "r",
      disabled: !piece.isEdited,
    }),
    alike > 1 &&
      action(`Apply to all ${alike}`, () => editor.copyToAll(piece), {
        title: `Gives all ${count(alike, "piece")} of this part the ${startName(editor)}s, tabs and skips of this one, in place of their own (c)`,
        "data-key": "c",
      }),
  );
}

/**
 * @param {ToolpathEditor} editor
 * @param {(piece: Piece) => void} show Brings a piece into sight.
 * @param {(part: string) => number} quantityOf
 * @returns {Child[]}
 */
export function panelOf(editor, show, quantityOf) {
  const { piece, contour, handle } = editor;
  if (!piece || !contour) return [piecePicker(editor, show)];
  const isCut = !contour.planned.is_skipped;
  const hasTab = handle && handle.tab >= 0 && !contour.drawn.bars.tabs;
  return [
    piecePicker(editor, show),
    orderControls(editor, piece),
    contourControls(editor, contour),
    isCut && startControls(editor, contour),
    isCut && tabControls(editor, contour),
    hasTab && chosenTabControls(editor, handle),
    pieceControls(editor, piece, quantityOf(piece.at.part)),
  ];
}
