// What the dry run has found, in words, and the programs to rehearse with.
import { button, download, facts, h } from "./dom.js";
import { pierces } from "./program.js";
import { clock, count, distance, length } from "./units.js";
import { worded } from "./wording.js";

/** @typedef {import("./program.js").Playback} Playback */

const MOST_LISTED = 200;

/** What the starts of its cuts are called. @param {Playback} playback */
function startsTitle(playback) {
  if (pierces(playback)) return "Pierces";
  return ["saw", "glass"].includes(playback.process) ? "Cuts" : "Plunges";
}

/** @param {Playback} playback @param {import("./program.js").Program} program */
export function figures(playback, { seconds, cutLength, box }) {
  return facts([
    ["Time", clock(seconds)],
    ["Cut", distance(cutLength)],
    [
      startsTitle(playback),
      playback.strokes.filter((stroke) => stroke[4]).length,
    ],
    ["Extents", length(box[2] - box[0], box[3] - box[1])],
  ]);
}

/** @param {Playback} playback @param {(fault: import("./program.js").Fault) => void} onPick */
export function findings({ faults, cautions, rules }, onPick) {
  const all = [...faults, ...cautions];
  const item = (/** @type {typeof all[0]} */ fault, /** @type {number} */ i) =>
    button(
      `Line ${fault.line}: ${worded(fault.wording)}`,
      () => onPick(fault),
      {
        class: i < faults.length ? "fault" : "caution",
      },
    );
  const verdict = faults.length
    ? `${count(faults.length, "fault")}: do not run it as it is`
    : "No faults";
  return h(
    "details",
    {
      class: `findings ${faults.length ? "bad" : "good"}`,
      open: faults.length > 0,
    },
    h(
      "summary",
      {},
      verdict,
      cautions.length > 0 && `, ${count(cautions.length, "caution")}`,
    ),
    h(
      "div",
      {},
      all.slice(0, MOST_LISTED).map(item),
      all.length > MOST_LISTED &&
        h("p", {}, "The rest are marked in the listing."),
    ),
    h("p", {}, `Read as ${rules}.`),
    !all.length &&
      h(
        "p",
        {},
        "Every line was simulated. Run a new program once without cutting all the same.",
      ),
  );
}

/** @param {Playback} playback */
export function rehearsals(playback) {
  const { name, torch_off, trace } = playback;
  /** @param {string} text @param {string} suffix @param {Playback["trace"]} program @param {string} title */
  const offer = (text, suffix, { Ok, Err }, title) =>
    button(
      text,
      () => download(name.replace(/(\.[^.]*)?$/, `-${suffix}$1`), Ok ?? ""),
      { disabled: !Ok, title: Err ? `None: ${Err}` : title },
    );
  const offers = [
    offer(
      pierces(playback) ? "Save torch-off run" : "Save run in the air",
      "torch-off",
      torch_off,
      "The same moves along X and Y, with nothing switched on",
    ),
    offer(
      "Save plate trace",
      "trace",
      trace,
      "Goes round the extents of the cuts with nothing switched on, to line up the sheet",
    ),
  ];
  const advice =
    torch_off.Ok || trace.Ok
      ? "These keep the head at its height: raise it first."
      : `Neither is offered: ${trace.Err}.`;
  return h(
    "div",
    {},
    h("div", { class: "pair" }, offers),
    h("small", {}, advice),
  );
}
