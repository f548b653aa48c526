// The field for any setting or option of a post, for a job and for a machine.
import { fill, h } from "../../../report/viewer/dom.js";
import { unit } from "../../../report/viewer/units.js";
import { choice, field } from "../fields/forms.js";
import {
  checkLength,
  checkLongLength,
  checkPrice,
  plainNumber,
  shown,
  stored,
} from "../fields/sizes.js";
import { listed } from "../server/job.js";
import { given, optionsOf } from "./holders.js";
import { ValueRows, inOneWay } from "./value_rows.js";
import { sourceLine, withoutOwn } from "./value_source.js";
import {
  inPageUnit,
  isOff,
  optionTitle,
  piecesOf,
  split,
  valueWords,
  yesOrNo,
} from "./words.js";

/** @typedef {import("./holders.js").Holder} Holder */
/** @typedef {import("../server/shop.js").Setting} Setting */

const YES_OR_NO = [["yes"], ["no"]];
/** By the source of a value that is not given here. @type {Record<string, string | undefined>} */
const HOW_IT_HOLDS = {
  automatic: "automatic",
  chart: "automatic",
  machine: "as the machine",
};

/** Its first choice is to give no value, and names what then holds. @param {Holder} holder @param {Setting} setting */
function choiceControl(holder, setting) {
  const { name, usual, control } = setting;
  const own = holder.own(name);
  const now =
    control.kind === "switch" && own !== undefined ? yesOrNo(own) : own;
  const isSwitch = control.kind === "switch" && !setting.choices.length;
  const unset =
    holder.inherited(name) || setting.unset
      ? undefined
      : (usual ?? (isSwitch && "no"));
  const others = (isSwitch ? YES_OR_NO : setting.choices).filter(
    ([value]) => value !== unset || value === String(now),
  );
  const element = choice(setting.title, now, [[""], ...others], (text) =>
    holder.set(name, text),
  );
  const first = /** @type {HTMLElement} */ (element.querySelector("option"));
  const refresh = () => {
    const { words, source } = withoutOwn(holder, setting);
    const how = HOW_IT_HOLDS[source ?? ""] ?? "as usual";
    const isPlain =
      !source && !others.some(([value, title]) => (title ?? value) === words);
    first.textContent = isPlain ? words : `${how}: ${words}`;
  };
  holder.watchers.push(refresh);
  refresh();
  return element;
}

/** The settings whose usual values run to thousands of millimetres. */
const LONG_LENGTHS = [
  "feed",
  "rapid-feed",
  "acceleration",
  "skeleton",
  "tabs-under",
  "skin-under",
  "torch-spacing",
];

/** While it is empty, it shows faintly what holds. @param {Holder} holder @param {Setting} setting */
function textControl(holder, setting) {
  const { name, title, control, repeats } = setting;
  const isLength = control.kind === "length";
  const hasSeveral = repeats === "adding" || repeats === "replacing";
  const measure = isLength ? unit() + setting.measure : setting.measure;
  const checkSize = LONG_LENGTHS.includes(name) ? checkLongLength : checkLength;
  const isPrice = setting.task === "prices" && !measure;
  const own = listed(holder.own(name)).join(hasSeveral ? "; " : ",");
  const save = (/** @type {string} */ text) => {
    if (hasSeveral && text)
      return holder.set(name, text.split(/\s*;\s*/).filter(Boolean));
    const plain = measure || isPrice ? plainNumber(text) : text;
    return holder.set(name, isLength ? stored(text) : plain);
  };
  const text = isLength ? shown(own) : own;
  const now = setting.may_be_off && own && isOff(own) ? "none" : text;
  const element = field(measure ? `${title} (${measure})` : title, now, save, {
    inputmode: measure && name !== "thickness" ? "decimal" : undefined,
    check: isLength ? checkSize : isPrice ? checkPrice : undefined,
  });
  const input = /** @type {HTMLInputElement} */ (
    element.querySelector("input")
  );
  const refresh = () => {
    const { words } = withoutOwn(holder, setting);
    input.placeholder = measure ? words.replaceAll(` ${measure}`, "") : words;
  };
  holder.watchers.push(refresh);
  refresh();
  return element;
}

/** A row of fields for each value. Rules add to the inherited ones, and other values start from those. @param {Holder} holder @param {Setting} setting */
function rowsControl(holder, setting) {
  const { name, title, repeats } = setting;
  const { titles, separators } = piecesOf(setting);
  const hasLengths = setting.control.kind === "lengths";
  const hasSeveral = repeats === "adding" || repeats === "replacing";
  const isSide = (/** @type {number} */ i) =>
    [separators[i - 1], separators[i]].includes("x");
  const save = (/** @type {string[]} */ texts) => {
    if (texts.length) return holder.set(name, hasSeveral ? texts : texts[0]);
    const hides = repeats === "replacing" && holder.inherited(name);
    return holder.set(name, hides ? "no" : undefined);
  };
  const rows = new ValueRows({
    columns: titles.map((own, i) => ({
      title: own,
      kind: hasLengths ? (isSide(i) ? "side" : "length") : undefined,
    })),
    split: (text) => split(setting, text),
    join: (cells) =>
      (hasLengths ? inOneWay(cells) : cells)
        .map((cell, i) => cell + (separators[i] ?? ""))
        .join(""),
    words: (text) => valueWords(setting, text),
    save,
    removal: hasSeveral ? "Remove this row" : undefined,
  });
  const texts = listed(
    repeats === "adding" ? holder.own(name) : given(holder, name),
  );
  const all = hasSeveral || !texts.length ? texts : [texts.join(",")];
  rows.show(all.filter((text) => text !== "no"));
  return h(
    "fieldset",
    {},
    h("legend", {}, title),
    rows.element,
    hasSeveral && rows.adder("+ Add one"),
  );
}

/** @param {Setting} setting */
function controlFor({ control, choices, pieces }) {
  if (control.kind === "switch" || choices.length) return choiceControl;
  return pieces ? rowsControl : textControl;
}

/** As its row of the table asks, with the value in force and where that comes from. @param {Holder} holder @param {Setting} setting */
export function settingField(holder, setting) {
  const place = h("div");
  const draw = () => fill(place, controlFor(setting)(holder, setting));
  const drawAgain = () => {
    const control = draw().querySelector("input, select, button");
    if (control instanceof HTMLElement) control.focus();
  };
  return h(
    "div",
    {
      class: setting.pieces ? "setting has-rows" : "setting",
      "data-setting": setting.name,
    },
    draw(),
    sourceLine(holder, setting, drawAgain),
    setting.hint && h("small", {}, inPageUnit(setting.hint)),
  );
}

/** @param {import("../server/shop.js").PostOption} option @returns {Setting} */
function asSetting({ name, usual, help, is_length, is_switch }) {
  const isFeed = is_length && help.endsWith(", a minute");
  const hint = help.replace(/, a minute$/, "");
  return {
    name,
    title: optionTitle(name),
    hint: hint.charAt(0).toUpperCase() + hint.slice(1),
    usual: is_switch ? yesOrNo(usual) : usual.replace(/\.0$/, ""),
    unset: usual === "-1" ? "none" : null,
    control: { kind: is_switch ? "switch" : is_length ? "length" : "text" },
    measure: isFeed ? "/min" : "",
    owner: "shop",
    task: "basics",
    asked: "apart",
    processes: [],
    repeats: "no",
    choices: [],
    pieces: null,
    may_be_off: false,
  };
}

/** The options of a post, and those that are set though it has none of that name. @param {Holder} holder @param {import("../server/shop.js").PostOption[]} options */
export function optionFields(holder, options) {
  const own = optionsOf(holder);
  const strays = listed(holder.own("option"))
    .map((pair) => pair.split("=")[0])
    .filter((name) => options.every((known) => known.name !== name))
    .map((name) => ({
      name,
      usual: "none",
      help: "this controller has no such option",
      is_length: false,
      is_switch: false,
    }));
  return [...strays, ...options].map((option) => {
    const element = settingField(own, asSetting(option));
    element.dataset.setting = `option:${option.name}`;
    return element;
  });
}
