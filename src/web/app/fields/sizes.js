// Lengths and sizes as jobs and machines store them, such as `1/4in` and `96x48in`, and as they are shown and typed.
import { INCH, bare, units } from "../../../report/viewer/units.js";
import { Refusal } from "../server/api.js";

/** @type {Record<string, number>} */
const MILLIMETRES_IN = { mm: 1, cm: 10, m: 1000, in: INCH, '"': INCH };
const LENGTH = /^(-?)(\d*\.?\d*)(?:[ -]?\b(\d+)\/(\d+))?\s*(mm|cm|m|in|")?$/i;
/** A length in one of the units that a page can have. */
const DECIMAL = /^[\d.]+\s*(mm|in|")?$/i;

/** A number, with any sign or currency before it, and any unit or currency after it. */
const NUMBER = /^([-$€£¥₹\s]*)([\d.,]+)(\s*(?:mm|cm|m|in|["$€£¥₹])?)$/i;
/** One mark before three digits, which may part thousands or decimals. */
const TWO_WAYS = /^([1-9]\d{0,2})([.,])(\d{3})$/;

/** With a decimal point, and no marks between thousands. Any other text stays, as does a number that can be read in two ways. @param {string} text */
export function plainNumber(text) {
  const [, before, digits, after] = NUMBER.exec(text) ?? [];
  if (!digits || TWO_WAYS.test(digits)) return text;
  if (/^(\d*|[1-9]\d{0,2}(\.\d{3})+),\d+$/.test(digits))
    return before + digits.replaceAll(".", "").replace(",", ".") + after;
  if (/^[1-9]\d{0,2}(,\d{3})+\.\d+$/.test(digits))
    return before + digits.replaceAll(",", "") + after;
  return text;
}

/** @param {string} text @param {boolean} isPointDecimal */
function refuseTwoWays(text, isPointDecimal) {
  const digits = NUMBER.exec(text)?.[2] ?? "";
  const [, whole, mark, rest] = TWO_WAYS.exec(digits) ?? [];
  if (!whole || (mark === "." && isPointDecimal)) return;
  const small = String(Number(`${whole}.${rest}`));
  const decimal = TWO_WAYS.test(small) ? `${small}0` : small;
  throw new Refusal({
    message: `“${text}” can be read in two ways`,
    help: `write ${whole}${rest} or ${decimal}`,
  });
}

/** Refuses a length whose comma can be read in two ways. Its point is decimal, as in a bit of 3.175 mm. @param {string} text */
export function checkLength(text) {
  refuseTwoWays(text, true);
}

/** The same for a feed, a side or a place on a sheet, where 1.250 is as likely to mean thousands. Inches often have three decimals. @param {string} text @param {boolean} [inches] Whether a bare number is in those. */
export function checkLongLength(text, inches = units.inches) {
  refuseTwoWays(text, /(in|")$/i.test(text) || (inches && !/m$/i.test(text)));
}

/** Refuses a price that can be read in two ways. @param {string} text */
export function checkPrice(text) {
  refuseTwoWays(text, false);
}

/** NaN unless it is one length. With no unit, it is in millimetres. @param {unknown} stored */
export function lengthOf(stored) {
  const found = LENGTH.exec(String(stored ?? "").trim());
  if (!found || !/\d/.test(found[0])) return NaN;
  const [, sign, whole, above = 0, below = 1, unit = "mm"] = found;
  const number = Number(whole) + Number(above) / Number(below);
  return (sign ? -number : number) * MILLIMETRES_IN[unit.toLowerCase()];
}

/** A stored length in the page's unit. Metres, a fraction, a gauge and any other text stay, and say their unit. @param {unknown} stored */
export function shown(stored) {
  const text = String(stored ?? "");
  const length = lengthOf(text);
  if (DECIMAL.test(text.trim()) && !Number.isNaN(length)) return bare(length);
  return units.inches && /^[\d /-]*\d$/.test(text) ? `${text}mm` : text;
}

/** A length that was typed, as a job file takes it. @param {string} text */
export function stored(text) {
  const number = plainNumber(text);
  return units.inches && /[\d.]$/.test(number) ? `${number}in` : number;
}

/** Two sides that were typed. In a job file, a unit after the second would hold for the first too. @param {string[]} sides */
export function storedSize(...sides) {
  const [x, y] = sides.map(stored);
  return `${x}${/[\d.]$/.test(x) && /[^\d.]$/.test(y) ? "mm" : ""}x${y}`;
}

/** In millimetres, of what was typed in the page's unit. NaN unless it is one length. @param {string} text */
export function typedLength(text) {
  checkLongLength(text);
  return lengthOf(stored(text));
}

/** The lengths of one value, each with its unit: one after the last holds for those that have none. @param {string[]} texts */
export function withUnits(texts) {
  const unit = /[^\d.\s]*$/.exec(texts.at(-1)?.trim() ?? "")?.[0] ?? "";
  return texts
    .map((text) => text.trim())
    .map((text) => (/[\d.]$/.test(text) ? text + unit : text));
}

/** In millimetres. None unless it is a size. @param {unknown} stored A count and a price may follow it. */
export function sidesOf(stored) {
  const [size] = String(stored ?? "").split(/[:@]/);
  const sides = withUnits(size.split(/[x×]/i)).map(lengthOf);
  return sides.length === 2 && sides.every((side) => side > 0)
    ? sides
    : undefined;
}

/** A size that means the same in any job. @param {number[]} sides In millimetres. */
export function sizeText(sides) {
  return sides.map(bare).join("x") + (units.inches ? "in" : "mm");
}

/** @param {unknown} stored */
export function namesDrawing(stored) {
  return /\.(dxf|svg|dwg|pdf|ai)\b/i.test(String(stored));
}

/** Without its folders. @param {string} path */
export function fileName(path) {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}
