// The line under a setting: its value in force, where that comes from, and the ways back and to the machine.
import { fill, h } from "../../../report/viewer/dom.js";
import { action } from "../fields/forms.js";
import { listed } from "../server/job.js";
import { isOff, unsetWords, valueWords } from "./words.js";

/** @typedef {import("./holders.js").Holder} Holder */
/** @typedef {import("../server/shop.js").Setting} Setting */

/** @type {Record<import("./holders.js").Source, string>} */
const SOURCES = {
  job: "this job",
  machine: "the machine",
  defaults: "the shop's defaults",
  chart: "the cut chart",
  "tool-table": "the tool table",
  automatic: "automatic",
};
/** The server may take another value for these than the one that is given. */
const ADJUSTED = ["gap", "head-radius"];

/** All that is stored for it. @param {Setting} setting @param {unknown} stored */
export function storedWords(setting, stored) {
  const isOne = setting.repeats === "as-one" || setting.name === "export";
  const texts = isOne ? [listed(stored).join(",")] : listed(stored);
  return texts.map((text) => valueWords(setting, text)).join("; ") || "none";
}

/** What would hold if the holder gave no value. @param {Holder} holder @param {Setting} setting @returns {{words: string, source?: import("./holders.js").Source}} */
export function withoutOwn(holder, setting) {
  const inherited = holder.inherited(setting.name);
  if (inherited)
    return {
      words: storedWords(setting, inherited.value),
      source: inherited.source,
    };
  const isGiven = holder.own(setting.name) !== undefined;
  const worked = isGiven ? [] : holder.worked(setting.name);
  if (!worked.length) return { words: unsetWords(setting) };
  const words = worked.map((own) => valueWords(setting, own.text)).join(" or ");
  return { words, source: worked[0].source };
}

/** @param {Holder} holder @param {Setting} setting */
function statement(holder, setting) {
  const own = holder.own(setting.name);
  const { words, source } = withoutOwn(holder, setting);
  const worked = ADJUSTED.includes(setting.name)
    ? holder.worked(setting.name)
    : [];
  const taken = worked
    .map(({ text }) => valueWords(setting, text))
    .join(" or ");
  const stated = own === undefined ? words : storedWords(setting, own);
  const instead = taken && taken !== stated ? `, but ${taken} is taken` : "";
  if (own !== undefined) {
    const adds = setting.repeats === "adding" && source;
    const more = adds ? `, besides ${words} from ${SOURCES[source]}` : "";
    return `Set for this ${holder.source}${instead}${more}`;
  }
  if (source === "automatic" && setting.name === "marks")
    return "no, as this controller cannot mark";
  const each = holder.inherited(setting.name)
    ? []
    : holder.worked(setting.name);
  if (source && each.length > 1) {
    const named = each.map(
      ({ text, stocks = [] }) =>
        `${valueWords(setting, text)} for ${stocks.join(" and ")}`,
    );
    const from =
      source === "automatic" ? "automatic" : `from ${SOURCES[source]}`;
    return `${named.join("; ")}, ${from}`;
  }
  if (source === "automatic") return `${words}, automatic`;
  if (source) return `${words}, from ${SOURCES[source]}${instead}`;
  // Rows of fields are the one control that does not show it.
  if (setting.pieces) return words;
  if (/^(none|no \w+)$/.test(words)) return "not set";
  if (/^\d/.test(words)) return `${words}, as usual`;
  return /^(automatic|by )/.test(words) ? "automatic" : "as usual";
}

/** Each has its words, and what it does. @param {Holder} holder @param {Setting} setting @returns {[string, () => Promise<unknown>][]} */
function ways(holder, setting) {
  const { name } = setting;
  const { words, source } = withoutOwn(holder, setting);
  if (holder.own(name) === undefined) {
    const isOn =
      setting.may_be_off && source && !isOff(holder.inherited(name)?.value);
    return isOn
      ? [[`None for this ${holder.source}`, () => holder.set(name, "no")]]
      : [];
  }
  const isShort = words.length <= 14 && !/^(by|as) /.test(words);
  const usual = setting.owner === "row" ? "the chart" : "the usual";
  const earlier = source ? SOURCES[source] : usual;
  const keep = holder.keeper(name);
  /** @type {[string, () => Promise<unknown>]} */
  const back = [
    `Back to ${isShort ? words : earlier}`,
    () => holder.set(name, undefined),
  ];
  return keep ? [back, ["Keep for this machine", keep]] : [back];
}

/**
 * @param {Holder} holder
 * @param {Setting} setting
 * @param {() => void} onTaken Called once one of its buttons has changed the value.
 */
export function sourceLine(holder, setting, onTaken) {
  const line = h("div", { class: "source" });
  let shown = "";
  const refresh = () => {
    const words = statement(holder, setting);
    const offered = ways(holder, setting);
    // Its buttons stay while they say the same, so that they keep the focus.
    const all = [words, ...offered.map(([label]) => label)].join();
    if (all === shown) return;
    shown = all;
    const buttons = offered.map(([label, act]) =>
      action(label, () => act().then(onTaken), {
        class: "plain",
        title: `${setting.title}: ${label}`,
      }),
    );
    line.classList.toggle("is-own", holder.own(setting.name) !== undefined);
    fill(line, h("span", {}, words), buttons);
  };
  holder.watchers.push(refresh);
  refresh();
  return line;
}
