// Sentences from their spans, in the page's own words and unit.
import { bare, length, units } from "./units.js";

/** @typedef {{setting: string, value: string | null}} Remedy */
/** @typedef {"pass" | {words?: string, length?: number, size?: number[], point?: number[], setting?: string, remedy?: Remedy}} Span */

/** The names of the settings that take a length. @type {Set<string>} */
export const lengthSettings = new Set();

/** @param {Remedy} remedy */
export function remedyWords({ setting, value }) {
  if (value === null || value === "yes") return `“${setting}”`;
  const millimetres = Number(value.replace(/mm$/, ""));
  const isLength = lengthSettings.has(setting) && millimetres > 0;
  return `“${setting}” to ${isLength ? fineLength(millimetres) : value}`;
}

/** A gap in a drawing can be thousandths of a millimetre wide. @param {number} millimetres */
function fineLength(millimetres) {
  return units.inches
    ? length(millimetres)
    : `${Number(millimetres.toFixed(3))} mm`;
}

/** @param {Span} span */
function spanWords(span) {
  if (span === "pass") return "set";
  if (span.length !== undefined) return fineLength(span.length);
  if (span.size) return length(...span.size);
  if (span.point) return `(${span.point.map(bare).join(", ")})`;
  if (span.setting) return `“${span.setting}”`;
  return span.remedy ? remedyWords(span.remedy) : (span.words ?? "");
}

/** In the page's own words and unit. @param {Span[]} spans */
export function worded(spans) {
  return spans.map(spanWords).join("");
}
