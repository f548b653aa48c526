// The tools over the editor's sheet, and the panel that says what the operator is in the middle of.
import { button, h } from "../../../../report/viewer/dom.js";
import { shortcut } from "../../../../report/viewer/keys.js";
import { length } from "../../../../report/viewer/units.js";
import { action } from "../../fields/forms.js";
import { WAYS_TO_UPDATE } from "../changes.js";
import { nameOf } from "../../pictures/board.js";
import { chosenPanel } from "./chosen_panel.js";
import { clampPanel } from "./clamps.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("../controls.js").Controls} Controls */
/** @typedef {import("./flush.js").Flush} Flush */
/** @typedef {import("../../../../report/viewer/plate.js").Placement} Placement */

/** A question lists no more parts than this, and no more angles of each. */
const MOST_NAMED = 3;
const MOST_ANGLES = 8;

/** @param {Editor} editor @param {Placement[]} placements How far along x they reach. */
export function reach(editor, placements) {
  return placements.reduce(
    (most, at) => Math.max(most, editor.board.boxOf(at)[2]),
    0,
  );
}

/** @param {Editor} editor @param {Controls} controls */
export function toolBar(editor, controls) {
  const size = () => editor.sheet.placements.length;
  const isFree = () => !editor.replaced && !editor.question;
  const usable = (/** @type {HTMLButtonElement} */ own) =>
    controls.usable(own, () => isFree() && size());
  const tool = (
    /** @type {string} */ label,
    /** @type {import("./editor.js").Tool} */ name,
    /** @type {string} */ key,
  ) =>
    controls.toggle(
      label,
      () => editor.tool === name,
      (isOn) => editor.setTool(isOn ? name : ""),
      { "data-key": key },
    );
  const setAdding = (/** @type {boolean} */ isOn) => {
    editor.isAdding = isOn;
    editor.setTool("");
  };
  const step = (/** @type {number} */ by) => () => {
    const last = editor.chosen.at(-1) ?? (by > 0 ? -1 : 0);
    const next = (last + by + size()) % size();
    const kept = editor.isAdding ? editor.chosen : [];
    editor.choose([...kept.filter((own) => own !== next), next]);
    editor.board.stage.reveal(
      editor.board.middleOf(editor.sheet.placements[next]),
    );
  };
  const escape = () => {
    if (editor.replaced) return editor.decide(false);
    if (editor.question) return editor.answer(false);
    editor.choose(editor.tool ? editor.chosen : []);
  };
  const all = () => editor.choose([...editor.sheet.placements.keys()]);
  const renestSheet = () =>
    editor.renest([0, 0, editor.sheet.width, editor.sheet.height]);
  const tools = h(
    "div",
    { class: "own" },
    usable(
      controls.toggle("Select several", () => editor.isAdding, setAdding, {
        "data-key": "s",
        title: "Tap parts or drag a box round them, as with Shift (s)",
      }),
    ),
    usable(
      button("All", all, { "aria-label": "Select all", "data-key": "Ctrl+a" }),
    ),
    controls.usable(
      tool("Clamps", "clamp", "c"),
      () => isFree() && editor.isAllEditable,
    ),
    usable(tool("Renest region", "region", "g")),
    usable(button("Renest sheet", renestSheet, { "data-key": "Shift+g" })),
  );
  return [
    controls.shown(tools, () => editor.isEditable),
    usable(shortcut("Next part", "]", step(1))),
    usable(shortcut("Previous part", "[", step(-1))),
    shortcut("Cancel, or select nothing", "Escape", escape),
  ];
}

/** @param {Editor} editor @param {Placement[]} replaced */
function verdict(editor, replaced) {
  const key = (/** @type {Placement} */ at) => [at.part, at.x, at.y].join();
  const reachOfOwn = (
    /** @type {Placement[]} */ all,
    /** @type {Placement[]} */ others,
  ) => {
    const shared = new Set(others.map(key));
    return reach(
      editor,
      all.filter((at) => !shared.has(key(at))),
    );
  };
  const found = editor.sheet.placements;
  const gain = reachOfOwn(replaced, found) - reachOfOwn(found, replaced);
  const words = `${length(Math.abs(gain))} ${gain > 0 ? "less far" : "further"}`;
  return `These parts now reach ${Math.abs(gain) < 0.05 ? "as far as before" : words} along the sheet.`;
}

/** @param {Editor} editor @param {string[]} ids */
function limits({ nest }, ids) {
  const parts = nest.parts.filter((part) => ids.includes(part.id));
  const sentences = parts.slice(0, MOST_NAMED).map((part) => {
    const angles = (nest.turns[part.id][0] ?? []).map((own) => `${own}°`);
    if (angles.splice(MOST_ANGLES).length) angles.push("…");
    const why = part.grain ? "Its grain" : "The job";
    return `${why} lets “${nameOf(part)}” lie only at ${angles.join(", ")}.`;
  });
  const more = parts.length - sentences.length;
  if (more) sentences.push(`So it is with ${more} more.`);
  return `${sentences.join(" ")} Allowing any angle holds for all pieces of a part. A search turns them back, unless a turned one is pinned: then it may turn the others too.`;
}

/** @param {Editor} editor @param {Flush} flush */
function advice(editor, flush) {
  if (editor.replaced) return verdict(editor, editor.replaced);
  if (editor.question) return limits(editor, editor.question.parts);
  if (editor.isCut)
    return `Sheets of ${editor.store.nests.length > 1 ? editor.nest.stock : "this nest"} are confirmed as cut, so all its sheets stay as they are.`;
  if (!editor.isEditable)
    return "A nest for straight cuts or several torches, or one that lies as drawn, cannot be changed by hand. Tap a part for its size.";
  if (editor.box && editor.isBusy) return "Renesting…";
  if (editor.tool === "region")
    return "Drag a box over the parts to renest. Pinned parts stay.";
  if (editor.tool === "flush")
    return flush.own
      ? "Now tap the edge to lay it along: of the sheet, or of another part."
      : "Tap a straight edge of the chosen part.";
  if (editor.note) return editor.note;
  if (editor.tool || editor.chosen.length) return false;
  if (editor.store.saved.is_stale && editor.isAllEditable)
    return WAYS_TO_UPDATE;
  return editor.isAdding
    ? "Tap parts, or drag a box round them."
    : "Drag a part to move it, also onto another sheet or the tray. Tap one to turn, nudge, bump or pin it.";
}

/** @param {Editor} editor @param {Controls} controls @param {Flush} flush */
export function situation(editor, controls, flush) {
  const pair = (
    /** @type {HTMLElement[]} */ buttons,
    /** @type {() => unknown} */ isShown,
  ) => controls.shown(h("div", { class: "pair" }, buttons), isShown);
  const main = { class: "primary", "data-key": "a" };
  return [
    controls.text("p", () => advice(editor, flush), {
      class: "advice",
      role: "status",
    }),
    controls.shown(
      h("progress", { "aria-label": "Renesting" }),
      () => editor.box && editor.isBusy,
    ),
    pair(
      [
        action("Accept", () => editor.decide(true), main),
        button("Reject", () => editor.decide(false)),
      ],
      () => editor.replaced,
    ),
    pair(
      [
        action("Allow any angle", () => editor.answer(true), {
          "data-key": "a",
        }),
        button("Do not turn", () => editor.answer(false)),
      ],
      () => editor.question,
    ),
    pair(
      [
        button("Next edge", () => flush.offerNext(), { "data-key": "e" }),
        button("This edge", () => flush.pick(), { "data-key": "a" }),
        button("Cancel", () => editor.setTool("")),
      ],
      () => editor.tool === "flush",
    ),
    controls.shown(clampPanel(editor, controls), () => editor.tool === "clamp"),
    ...chosenPanel(editor, controls, flush),
  ];
}
