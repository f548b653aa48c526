// Settings and their values, in the shop's words and the page's unit.
import { bareFeed, unit, units } from "../../../report/viewer/units.js";
import { fineLength } from "../../../report/viewer/wording.js";
import {
  fileName,
  lengthOf,
  namesDrawing,
  withUnits,
} from "../fields/sizes.js";

/** @typedef {import("../server/shop.js").Setting} Setting */
/** @typedef {import("../../../report/viewer/wording.js").Remedy} Remedy */

/** Every setting, by its name, once the shop is read. @type {Map<string, Setting>} */
export const settingsByName = new Map();

/** What messages name besides the settings of a job. @type {Record<string, string>} */
const OTHER_TITLES = {
  machine: "Machine",
  from: "First part or contour to cut",
  only: "Pieces to cut",
  corner: "Corner of the plate",
  out: "Folder of the programs",
  count: "Count",
};
/** These take the path of a file or folder that the operator has not typed. */
const PATHS = ["around", "chart", "rack-file"];

/** @param {string} name */
export function titleOf(name) {
  return settingsByName.get(name)?.title ?? OTHER_TITLES[name] ?? name;
}

/** Of each `{2 mm|0.08 in}`, the one that suits the page. @param {string} text */
export function inPageUnit(text) {
  return text.replace(/\{([^{}|]*)\|([^{}|]*)\}/g, units.inches ? "$2" : "$1");
}

/** One of a post's, as in `switch_travel`. @param {string} name */
export function optionTitle(name) {
  const words = name.replaceAll("_", " ");
  return name === "rpm"
    ? "Spindle speed"
    : words[0].toUpperCase() + words.slice(1);
}

/** @param {unknown} value */
export function isOff(value) {
  return /^(no|n|false|none|0|-)$/i.test(String(value));
}

/** @param {unknown} value Of a switch. */
export function yesOrNo(value) {
  return isOff(value) ? "no" : "yes";
}

/** The titles of the pieces that its value has, and what stands between them. @param {Setting} setting */
export function piecesOf({ pieces }) {
  const parts = pieces?.split(/[{}]/).slice(1, -1) ?? [];
  return {
    titles: parts.filter((_, i) => i % 2 === 0),
    separators: parts.filter((_, i) => i % 2 === 1),
  };
}

/** A value's text for each of its setting's pieces. None if it has another form. @param {Setting} setting @param {string} text */
export function split(setting, text) {
  const hasLengths = setting.control.kind === "lengths";
  if (!setting.pieces || (hasLengths && namesDrawing(text))) return;
  const marks = piecesOf(setting).separators.map((mark) =>
    mark === "x" ? "[x×]" : mark,
  );
  const pattern = new RegExp(`^(.*?)${marks.join("(.*?)")}(.*)$`, "is");
  const texts = pattern.exec(text)?.slice(1);
  return texts && hasLengths ? withUnits(texts) : texts;
}

/** With its unit. Any other text stays. @param {string} text @param {string} [measure] */
function lengthWords(text, measure = "") {
  const millimetres = lengthOf(text);
  if (Number.isNaN(millimetres)) return text;
  if (!measure) return fineLength(millimetres);
  return `${bareFeed(millimetres)} ${unit()}${measure}`;
}

/** As in "400, 0, 80 × 40 mm". @param {Setting} setting @param {string[]} texts */
function lengthsWords(setting, texts) {
  const { separators } = piecesOf(setting);
  const withMark = (/** @type {string} */ text, /** @type {number} */ i) => {
    const words = lengthWords(text);
    if (i === separators.length) return words;
    const mark = separators[i] === "x" ? " × " : ", ";
    return words.replace(` ${unit()}`, "") + mark;
  };
  return texts.map(withMark).join("");
}

/** What a rule is for: a name, or a point of the drawing. @param {Setting} setting @param {string} name */
function subjectWords(setting, name) {
  if (setting.name === "option") return `“${optionTitle(name)}”`;
  if (setting.name !== "line") return `“${name}”`;
  const point = withUnits(name.split(",")).map((own) => lengthWords(own));
  return `at ${point.join(", ")}`;
}

/** What a rule gives, as in `pocket:12` or `mark depth=3mm`. @param {string} text */
function ruleWords(text) {
  return text
    .replace(/^ignore$/, "leave out")
    .replace(/^pocket:(.+)/, (_, deep) => `a pocket ${lengthWords(deep)} deep`)
    .replace(/(?<==|^)[\d.]+(mm|in)\b/g, (own) => lengthWords(own))
    .replaceAll("=", " ");
}

/** One value of a setting. @param {Setting} setting @param {unknown} value */
export function valueWords(setting, value) {
  const { control, measure } = setting;
  const isSwitch = control.kind === "switch";
  const text = isSwitch ? yesOrNo(value) : String(value);
  const named = setting.choices.find(([own]) => own === text);
  if (named) return named[1];
  if (!isSwitch && (text === "no" || (setting.may_be_off && isOff(text))))
    return "none";
  if (control.kind === "length") return lengthWords(text, measure);
  if (PATHS.includes(setting.name)) return fileName(text);
  if (control.kind === "lengths") {
    const texts = split(setting, text.split(/[:@]/)[0]);
    if (texts) return lengthsWords(setting, texts);
    return namesDrawing(text) ? fileName(text) : text;
  }
  const rule = ruleOf(setting, text);
  if (rule) return `${rule.subject}: ${rule.words}`;
  if (!measure || !/^[\d.]+$/.test(text)) return text;
  return ["%", "°"].includes(measure) ? text + measure : `${text} ${measure}`;
}

/** For a value that gives something to a name. @param {Setting} setting @param {string} text */
function ruleOf(setting, text) {
  const [name, given] = text.split(/=(.*)/s, 2);
  if (given === undefined || !(setting.pieces || setting.repeats === "adding"))
    return;
  return { subject: subjectWords(setting, name), words: ruleWords(given) };
}

/** What holds while it is not given. @param {Setting} setting */
export function unsetWords(setting) {
  if (setting.unset) return inPageUnit(setting.unset);
  if (setting.usual) return valueWords(setting, setting.usual);
  return setting.control.kind === "switch" ? "no" : "none";
}

/** What follows the verb "set". @param {Remedy} remedy */
export function remedyWords({ setting: name, value }) {
  const setting = settingsByName.get(name);
  const title = `“${titleOf(name)}”`;
  if (value === null || PATHS.includes(name)) return title;
  if (!setting) return `${title} to ${value}`;
  const rule = ruleOf(setting, value);
  if (rule)
    return `${setting.title.toLowerCase()} ${rule.subject} to ${rule.words}`;
  return `${title} to ${valueWords(setting, value)}`;
}
