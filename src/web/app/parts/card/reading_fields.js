// How one drawing is read: its size, its repairs and its art.
import { LEAST_BULGE } from "../../../../report/viewer/plate.js";
import { length } from "../../../../report/viewer/units.js";
import { choice, field, lengthField, tick } from "../../fields/forms.js";

/** @typedef {import("../../server/job.js").Table} Table */
/** @typedef {(key: string) => (value: unknown) => Promise<unknown>} Setter */

export const UNITS = [
  ["", "as drawn"],
  ["mm", "millimetres"],
  ["in", "inches"],
  ["cm", "centimetres"],
  ["m", "metres"],
];
const FRAMES = [
  ["", "by its looks"],
  ["yes", "is a frame"],
  ["no", "is a part"],
];
const WELDS = [
  ["", "paint and holes only"],
  ["yes", "all become one"],
  ["no", "none"],
];
const TEXTS = [
  ["", "by its looks"],
  ["cut"],
  ["fill", "engrave"],
  ["mark", "mark its outline"],
  ["ignore", "leave out"],
];
const BANDS = [
  ["", "by their width"],
  ["yes", "are lines"],
  ["no", "are parts"],
];
const STROKES = [
  ["", "by their looks"],
  ["yes", "are paint"],
  ["no", "are lines"],
];

/** A switch that was stored as a word or as true or false. @param {unknown} stored */
function asWord(stored) {
  return typeof stored === "boolean" ? (stored ? "yes" : "no") : stored;
}

/** @param {Table} part @param {Setter} set */
export function readingFields(part, set) {
  const isPdf = /\.(pdf|ai)$/i.test(part.file);
  const isArt = isPdf || /\.svg$/i.test(part.file);
  const [known, truly] = String(part["known-length"] ?? "").split("=");
  const setWidth = (/** @type {string} */ text) =>
    setScale(set, text && `width=${text}`);
  const setFactor = (/** @type {string} */ text) =>
    set("known-length")(undefined).then(() => set("scale")(text));
  return [
    !isPdf && choice("Units", part.units, UNITS, set("units")),
    isPdf &&
      field("Page", part.page, set("page"), { placeholder: "1, or all" }),
    field("Scale", part.scale, setFactor, { placeholder: "1" }),
    lengthField(
      "Largest part’s width",
      known === "width" ? truly : "",
      setWidth,
    ),
    lengthField("Join gaps up to", part.join, set("join")),
    lengthField("Gaps are tabs up to", part["keep-tabs"], set("keep-tabs")),
    choice("Outermost line", asWord(part.frame), FRAMES, set("frame")),
    choice("Shapes that overlap", asWord(part.weld), WELDS, set("weld")),
    lengthField("Bridges to islands", part.bridges, set("bridges"), {
      placeholder: "a width",
    }),
    isArt && choice("Live text", part.text, TEXTS, set("text")),
    isArt &&
      choice(
        "Thin painted bands",
        asWord(part["centre-lines"]),
        BANDS,
        set("centre-lines"),
      ),
    isArt &&
      choice(
        "Wide strokes",
        asWord(part["wide-strokes"]),
        STROKES,
        set("wide-strokes"),
      ),
    tick("Skip unsound parts", part["skip-bad"], set("skip-bad")),
    tick("Skip open lines", part["skip-open"], set("skip-open")),
    tick("Split at lines across", part.split, set("split")),
    tick("Flatten: all heights go through", part.flatten, set("flatten")),
  ];
}

/** A known length takes the place of a scale. @param {Setter} set @param {string} known */
export function setScale(set, known) {
  return set("scale")(undefined).then(() => set("known-length")(known));
}

/**
 * Scales the drawing so that a line which was tapped has its true length, or an arc its diameter.
 * @param {number[]} edge From x and y, to x and y, and its bulge.
 * @param {number} factor The scale that it is read at now.
 * @param {(known: string) => unknown} save
 */
export function trueLengthField([x0, y0, x1, y1, bulge], factor, save) {
  const chord = Math.hypot(x1 - x0, y1 - y0);
  const isArc = Math.abs(bulge) > LEAST_BULGE;
  const drawn = isArc
    ? (chord * (1 + bulge ** 2)) / (2 * Math.abs(bulge))
    : chord;
  const label = `True ${isArc ? "diameter" : "length"}, now ${length(drawn)}`;
  return lengthField(
    label,
    "",
    (text) => text && save(`${(drawn / factor).toFixed(4)}mm=${text}`),
  );
}
