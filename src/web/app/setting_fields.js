// The fields for any setting or option of a post, for a job and for a machine.
import { h } from "../../report/viewer/dom.js";
import { unit, units } from "../../report/viewer/units.js";
import { choice, field, isYes, lengthField, shown } from "./forms.js";
import { listed } from "./job.js";
import { inPageUnit } from "./setting_words.js";

/** @typedef {import("./shop.js").Setting} Setting */
/** @typedef {{get: (key: string) => any, set: (key: string) => (value: string | string[]) => unknown}} Holder Where settings are kept. */

/** A size, a zone or an offset, which says its unit unless that is the page's. @param {unknown} text */
function shownLengths(text) {
  const own = String(text ?? "");
  if (/[:@]|\.(dxf|svg|dwg|pdf|ai)/i.test(own)) return own;
  const bare = own.replaceAll(unit(), "");
  if (units.inches && /\d$/.test(own)) return `${own}mm`;
  return /[^\d\s.,/x×-]/.test(bare) ? own : bare;
}

/** A count and a price may follow a sheet's size. @param {string} text */
function storedLengths(text) {
  if (/\.(dxf|svg|dwg|pdf|ai)/i.test(text)) return text;
  const [lengths] = text.split(/[:@]/);
  // A unit at the end holds for all the numbers of a size already.
  if (!units.inches || !/[\d.]\s*$/.test(lengths)) return text;
  const withUnits = lengths.replace(/([\d.])\s*(?=[,x×]|$)/gi, "$1in");
  return withUnits + text.slice(lengths.length);
}

/** As its row of the table asks. @param {Holder} holder @param {Setting} setting @param {string} [label] */
export function settingField(
  holder,
  { name, title: own, hint: help, usual, control, repeats },
  label = own,
) {
  const hint = inPageUnit(help);
  const now = holder.get(name);
  const save = holder.set(name);
  if (control.kind === "switch") {
    const word = isYes(now) ? "yes" : "no";
    return choice(
      label,
      now === undefined ? "" : word,
      [["", "as usual"], ["yes"], ["no"]],
      save,
      hint,
    );
  }
  if (control.words) {
    const words = control.words.map((word) => [word]);
    return choice(
      label,
      now,
      [["", usual ?? "as usual"], ...words],
      save,
      hint,
    );
  }
  if (control.kind === "length")
    return lengthField(label, now, save, { hint, placeholder: shown(usual) });
  const hasLengths = control.kind === "lengths";
  const title = hasLengths ? `${label} (${unit()})` : label;
  const show = hasLengths ? shownLengths : String;
  const store = hasLengths ? storedLengths : String;
  if (repeats === "no" || repeats === "as-one")
    return field(title, show(now ?? ""), (text) => save(store(text)), {
      hint,
      placeholder: show(usual ?? ""),
    });
  const saveAll = (/** @type {string} */ text) =>
    save(
      text &&
        text
          .split(/\s*;\s*/)
          .filter(Boolean)
          .map(store),
    );
  return field(title, listed(now).map(show).join("; "), saveAll, {
    hint: `${hint}. Part several with ;`,
  });
}

/** Every setting that has no place elsewhere. @param {import("./shop.js").Shop} shop @param {Holder} holder @param {string[]} elsewhere */
export function moreCard(shop, holder, elsewhere) {
  const section = (
    /** @type {{heading: string, settings: Setting[]}} */ { heading, settings },
  ) => {
    const own = settings.filter(({ name }) => !elsewhere.includes(name));
    const given = own
      .map(({ name }) => name)
      .filter((name) => holder.get(name) !== undefined);
    const fields = own.map((setting) => settingField(holder, setting));
    return (
      own.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, heading, h("small", {}, ` ${given.join(", ")}`)),
        h("div", { class: "fields roomy" }, fields),
      )
    );
  };
  return h(
    "section",
    { class: "card wide" },
    h("h2", {}, "More settings"),
    h("div", {}, shop.sections.map(section)),
  );
}

/** The options that a setting holds, by name. @param {unknown} setting @returns {Record<string, string>} */
export function optionsIn(setting) {
  return Object.fromEntries(
    listed(setting).map((pair) => String(pair).split(/=(.*)/s, 2)),
  );
}

/**
 * @param {import("./shop.js").PostOption[]} options
 * @param {Record<string, string>} values
 * @param {(name: string, text: string) => unknown} save
 */
export function optionFields(options, values, save) {
  const own = (
    /** @type {import("./shop.js").PostOption} */ {
      name,
      usual,
      help: hint,
      is_length,
    },
  ) => {
    const label = name.replaceAll("_", " ");
    if (is_length)
      return lengthField(label, values[name], (text) => save(name, text), {
        placeholder: shown(usual),
        hint,
      });
    return field(label, values[name], (text) => save(name, text), {
      placeholder: usual,
      hint,
    });
  };
  return (
    options.length > 0 &&
    h(
      "details",
      {},
      h("summary", {}, "Options of this machine"),
      h("div", { class: "fields roomy" }, options.map(own)),
    )
  );
}
