// Sentences from their spans, in the page's own words and unit.
import { bare, length, units } from "./units.js";

/** @typedef {{setting: string, value: string | null}} Remedy */
/** @typedef {"pass" | {words?: string, length?: number, size?: number[], point?: number[], setting?: string, remedy?: Remedy, app?: string}} Span */

/** @typedef {(remedy: Remedy) => string} Namer Words a setting, with its value if it has one. */

/** For a page that knows no settings. @type {Namer} */
function plainName({ setting }) {
  return `“${setting.replaceAll("-", " ")}”`;
}

/** A gap in a drawing can be thousandths of a millimetre wide. @param {number} millimetres */
export function fineLength(millimetres) {
  return units.inches
    ? length(millimetres)
    : `${Number(millimetres.toFixed(3))} mm`;
}

/** @param {Span} span @param {Namer} name */
function spanWords(span, name) {
  if (span === "pass") return "set";
  if (span.length !== undefined) return fineLength(span.length);
  if (span.size) return length(...span.size);
  if (span.point) return `(${span.point.map(bare).join(", ")})`;
  if (span.setting) return name({ setting: span.setting, value: null });
  if (span.remedy) return name(span.remedy);
  // What is left says nothing here: it is for the command line.
  return span.words ?? span.app ?? "";
}

/** In the page's own words and unit. @param {Span[]} spans @param {Namer} [name] */
export function worded(spans, name = plainName) {
  return spans.map((span) => spanWords(span, name)).join("");
}
