// The operations of a program, each with its time and a switch to show it, and the colours of depths.
import { h } from "./dom.js";
import { clock, length } from "./units.js";

/** From the face to the last share of the sheet's thickness. They darken evenly, so that any eye can rank them. */
export const DEPTH_COLOURS = [
  "#e8c547",
  "#cdbb55",
  "#a3ad68",
  "#769c7a",
  "#4f8787",
  "#3b6e8c",
  "#35547f",
  "#333c66",
];

/** The depth that counts as right through. @param {import("./program.js").Playback} playback @param {import("./program.js").Program} program */
export function throughDepth(playback, program) {
  return (playback.thickness ?? program.deepest) - 1e-3;
}

/** @param {number} through */
export function depthKey(through) {
  const key = h(
    "span",
    { class: "depth" },
    `0 to ${length(through + 1e-3)} deep`,
  );
  key.style.setProperty("--shades", DEPTH_COLOURS.join());
  return key;
}

/**
 * Nothing, if there is only one.
 * @param {import("./program.js").Playback} playback
 * @param {Set<number>} hidden
 * @param {() => void} onChange
 */
export function operationList({ operations, bits }, hidden, onChange) {
  const row = (
    /** @type {typeof operations[0]} */ { name, tool, seconds },
    /** @type {number} */ i,
  ) => {
    const flip = () => {
      if (!hidden.delete(i)) hidden.add(i);
      onChange();
    };
    const bit = bits[i];
    return h(
      "label",
      {},
      h("input", { type: "checkbox", checked: !hidden.has(i), change: flip }),
      h(
        "span",
        { class: "own" },
        name,
        tool !== null && h("small", {}, ` T${tool}`, bit && `, ${length(bit)}`),
      ),
      clock(seconds),
    );
  };
  return (
    operations.length > 1 &&
    h(
      "div",
      { class: "operations", role: "group", "aria-label": "Operations" },
      operations.map(row),
    )
  );
}
