// Every setting that has no card of its own, by task. Only those of the machine's process show, and any that is set.
import { fill, h } from "../../../report/viewer/dom.js";
import { shortcut } from "../../../report/viewer/keys.js";
import { fieldButton } from "../messages/remedies.js";
import { listed } from "../server/job.js";
import { optionFields, settingField } from "./fields.js";
import { given } from "./holders.js";
import { pictureFor } from "./pictures.js";
import { storedWords } from "./value_source.js";
import { inPageUnit, optionTitle } from "./words.js";

/** @typedef {import("./holders.js").Holder} Holder */
/** @typedef {import("../server/shop.js").Setting} Setting */
/**
 * @typedef {object} Page What the card needs to know of the page that it is on.
 * @property {(setting: Setting) => Setting["asked"]} asks Where the page asks for a setting.
 * @property {import("../server/shop.js").PostOption[]} options
 * @property {string[]} open The tasks that are unfolded.
 * @property {(open: string[]) => void} [onFold]
 */

/** @param {Holder} holder @param {Setting} setting */
function applies(holder, { processes, task }) {
  if (task === "straight" && given(holder, "guillotine")) return true;
  return !holder.process || processes.includes(holder.process);
}

/** Whether it suits the machine, or is set all the same. @param {Holder} holder @param {Setting} setting */
export function isWanted(holder, setting) {
  return applies(holder, setting) || given(holder, setting.name) !== undefined;
}

/** Whether the text has every word that is searched for. @param {string} text @param {string} query */
function matches(text, query) {
  const plain = (/** @type {string} */ own) =>
    own.toLowerCase().replaceAll("-", "");
  return plain(query)
    .split(/\s+/)
    .every((word) => plain(text).includes(word));
}

/** All by which it can be found. @param {Setting} setting */
function wordsOf({ name, title, hint, choices }) {
  return [name, title, inPageUnit(hint), ...choices.map(([, own]) => own)].join(
    " ",
  );
}

/** One task's fold. Its fields are made when it is first opened. */
class Fold {
  /** By the names of their settings. @type {Map<string, HTMLElement>} */
  fields = new Map();
  summary = h("small");

  /**
   * @param {string} task
   * @param {string} heading
   * @param {{name: string, words: string, isShown: () => boolean}[]} entries
   * @param {() => {fields: HTMLElement[], picture?: HTMLElement}} make A field for each entry.
   */
  constructor(task, heading, entries, make) {
    this.task = task;
    this.heading = heading;
    this.entries = entries;
    this.make = make;
    this.element = h(
      "details",
      { class: "task" },
      h("summary", {}, h("strong", {}, heading), this.summary),
    );
    this.element.addEventListener(
      "toggle",
      () => this.element.open && this.unfold(),
    );
    this.isShown = (/** @type {Fold["entries"][0]} */ entry) => entry.isShown();
  }

  unfold() {
    this.element.open = true;
    if (this.fields.size) return;
    const { fields, picture } = this.make();
    this.entries.forEach(({ name }, i) => this.fields.set(name, fields[i]));
    this.element.append(
      h(
        "div",
        { class: "task-body" },
        h("div", { class: "setting-grid" }, fields),
        picture,
      ),
    );
    this.filter();
  }

  /** One that is being typed in or is refused stays. */
  filter() {
    let count = 0;
    for (const entry of this.entries) {
      const field = this.fields.get(entry.name);
      const isShown =
        this.isShown(entry) ||
        Boolean(field?.matches(":focus-within, :has(.trouble)"));
      if (field) field.hidden = !isShown;
      count += Number(isShown);
    }
    this.element.hidden = count === 0;
  }
}

/** @param {Holder} holder @param {import("../server/shop.js").Shop["sections"][0]} section @param {Page} page */
function taskFold(holder, { task, heading, settings: all }, page) {
  const settings = all.filter((setting) => page.asks(setting) !== "apart");
  const isSet = (/** @type {Setting} */ { name }) =>
    given(holder, name) !== undefined;
  const entries = settings.map((setting) => ({
    name: setting.name,
    words: `${heading} ${wordsOf(setting)}`,
    isShown: () =>
      isSet(setting) ||
      (page.asks(setting) === "in-its-task" && applies(holder, setting)),
  }));
  const withRemark = (/** @type {Setting} */ setting) => {
    const field = settingField(holder, setting);
    const remark = `It makes no difference on this ${holder.process} machine.`;
    if (!applies(holder, setting))
      field.append(h("small", { class: "idle" }, remark));
    return field;
  };
  const fold = new Fold(task, heading, entries, () => {
    const fields = settings.map(withRemark);
    return { fields, picture: pictureFor(task, holder, fields) };
  });
  const summarise = () => {
    const words = (/** @type {Setting} */ setting) =>
      `${setting.title}: ${storedWords(setting, given(holder, setting.name))}`;
    fold.summary.textContent = settings.filter(isSet).map(words).join(" · ");
  };
  holder.watchers.push(summarise);
  summarise();
  return fold;
}

/** @param {Holder} holder @param {Page} page */
function optionsFold(holder, { options }) {
  const heading = "Options of the controller";
  const fields = optionFields(holder, options);
  const entries = fields.map((field) => ({
    name: field.dataset.setting ?? "",
    words: `${heading} ${field.textContent}`,
    isShown: () => true,
  }));
  const fold = new Fold("option", heading, entries, () => ({ fields }));
  fold.element.dataset.setting = "option";
  const summarise = () => {
    const pairs = [
      holder.inherited("option")?.value,
      holder.own("option"),
    ].flatMap(listed);
    const names = new Set(pairs.map((pair) => optionTitle(pair.split("=")[0])));
    fold.summary.textContent = [...names].join(" · ");
  };
  holder.watchers.push(summarise);
  summarise();
  return fold;
}

/** @param {Holder} holder @param {import("../server/shop.js").Shop} shop @param {Page} page */
export function settingsCard(holder, shop, page) {
  const folds = shop.sections.map((section) => taskFold(holder, section, page));
  folds.splice(
    folds.findIndex(({ task }) => task === "paper"),
    0,
    optionsFold(holder, page),
  );
  const settings = shop.sections.flatMap((section) => section.settings);
  const box = h("input", {
    type: "search",
    "aria-label": "Find a setting",
    placeholder: "Find a setting",
    input: () => search(),
  });
  const found = h("div", { role: "status" });
  let open = page.open;
  /** Messages have led to these, so they show whatever the process. */
  const revealed = new Set();

  const search = () => {
    const query = box.value.trim();
    for (const fold of folds) {
      fold.isShown = (entry) =>
        (entry.isShown() || revealed.has(entry.name)) &&
        matches(entry.words, query);
      fold.filter();
      if (query ? !fold.element.hidden : open.includes(fold.task))
        fold.unfold();
      else fold.element.open = false;
    }
    const isAbove = (/** @type {Setting} */ own) =>
      page.asks(own) === "apart" &&
      matches(wordsOf(own), query) &&
      document.querySelector(`[data-setting~="${own.name}"]`);
    const above = query ? settings.filter(isAbove) : [];
    const hasNone = !above.length && folds.every((fold) => fold.element.hidden);
    fill(
      found,
      above.map(({ name }) => fieldButton(name)),
      hasNone && "No setting of this machine has those words.",
    );
  };
  const noteFolds = () => {
    if (box.value.trim()) return;
    open = folds.filter((fold) => fold.element.open).map((fold) => fold.task);
    page.onFold?.(open);
  };
  const reveal = (/** @type {CustomEvent<string>} */ { detail: name }) => {
    // The page may ask for it in a better way above.
    if (document.querySelector(`.told [data-setting="${name}"]`)) return;
    const fold = folds.find(
      (own) =>
        own.entries.some((entry) => entry.name === name) ||
        (name === "option" && own.task === name),
    );
    if (!fold) return;
    revealed.add(name);
    box.value = "";
    open = [...open, fold.task];
    search();
  };
  for (const fold of folds) fold.element.addEventListener("toggle", noteFolds);
  holder.watchers.push(() => folds.forEach((fold) => fold.filter()));
  search();
  const holds = settings
    .filter((own) => page.asks(own) !== "apart")
    .map(({ name }) => name);
  const finder = shortcut("Find a setting", "/", () => box.focus());
  return h(
    "section",
    { class: "card wide settings", "data-holds": holds.join(" "), reveal },
    h(
      "div",
      { class: "row" },
      h("h2", { class: "own" }, "Settings"),
      box,
      finder,
    ),
    found,
    h(
      "div",
      {},
      folds.map((fold) => fold.element),
    ),
  );
}
