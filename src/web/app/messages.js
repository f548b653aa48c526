// Errors and warnings in the page's own words and unit, with a button for each remedy that can be applied.
import { button, h } from "../../report/viewer/dom.js";
import { remedyWords, worded } from "../../report/viewer/wording.js";

/** @typedef {import("../../report/viewer/wording.js").Remedy} Remedy */
/** @typedef {import("../../report/viewer/wording.js").Span} Span */
/**
 * @typedef {object} Diagnostic What `diagnostic/json.rs` writes. The page's own have only a message and a help.
 * @property {string} message
 * @property {string} [help]
 * @property {string} [kind]
 * @property {string} [group]
 * @property {{points: [number, number][]}} [place]
 * @property {Remedy[]} [remedies]
 * @property {Diagnostic[]} [others] The faults that were found besides it.
 * @property {{place: {within: Record<string, string | number>[]}, message: Span[], help: Span[]}} [wording]
 */
/** @typedef {(remedy: Remedy) => (() => Promise<unknown>) | undefined} Mender Gives the way to apply a remedy, if there is one here. */

/** Of more like warnings than this, all but the first are folded away. */
const MOST_UNFOLDED = 3;

/** @param {Record<string, string | number>} holder A file, a line, a sheet or a part. */
function holderWords(holder) {
  const [[kind, name]] = Object.entries(holder);
  return typeof name === "number" ? `${kind} ${name}: ` : `${name}: `;
}

/** A name at its start stays as it is. @param {string} text */
function capitalised(text) {
  return text.replace(/^[a-z](?![^\s:]*[.:])/, (first) => first.toUpperCase());
}

/** What is the matter, and where. @param {Diagnostic} diagnostic */
export function matter({ message, wording }) {
  if (!wording) return capitalised(message);
  const place = wording.place.within.map(holderWords);
  return capitalised([...place, worded(wording.message)].join(""));
}

/** @param {Diagnostic} diagnostic @param {Mender} [mender] */
export function remedyButtons({ remedies = [] }, mender) {
  return remedies.map((remedy) => {
    const apply = remedy.value !== null && mender?.(remedy);
    const click = () => apply && apply().catch(announce);
    return (
      apply && button(`Set ${remedyWords(remedy)}`, click, { class: "remedy" })
    );
  });
}

/** What is wrong, and what to do, for each fault. @param {unknown} error @param {Mender} [mender] */
export function trouble(error, mender) {
  const first = /** @type {Diagnostic} */ (error);
  const faults = [first, ...(first.others ?? [])];
  const boxes = faults.map((own) => fault(own, mender));
  return boxes.length > 1 ? h("div", { class: "faults" }, boxes) : boxes[0];
}

/** @param {Diagnostic} diagnostic @param {Mender} [mender] */
function fault(diagnostic, mender) {
  const help = diagnostic.wording
    ? worded(diagnostic.wording.help)
    : diagnostic.help;
  return h(
    "div",
    { class: "trouble", role: "alert" },
    h("strong", {}, matter(diagnostic)),
    help && h("p", {}, capitalised(help)),
    remedyButtons(diagnostic, mender),
  );
}

/** Like warnings stand together, and twins count once. @param {Diagnostic[]} warnings */
function grouped(warnings) {
  /** @type {Map<string, Map<string, Diagnostic>>} */
  const groups = new Map();
  for (const warning of warnings) {
    const key = warning.group ?? warning.message;
    const group = groups.get(key) ?? new Map();
    groups.set(key, group.set(warning.message, warning));
  }
  return [...groups.values()].map((group) => [...group.values()]);
}

/** @param {Diagnostic[]} warnings @param {Mender} [mender] */
export function notes(warnings, mender) {
  const item = (/** @type {Diagnostic} */ warning) =>
    h("li", {}, matter(warning), remedyButtons(warning, mender));
  const items = (/** @type {Diagnostic[]} */ group) => {
    if (group.length <= MOST_UNFOLDED) return group.map(item);
    const [first, ...others] = group;
    const summary = h("summary", {}, `and ${others.length} more like it`);
    const folded = h("details", {}, summary, h("ul", {}, others.map(item)));
    return [h("li", {}, matter(first), remedyButtons(first, mender), folded)];
  };
  return (
    warnings.length > 0 &&
    h("ul", { class: "notes" }, grouped(warnings).flatMap(items))
  );
}

/** For a failure that has no place of its own on the page. @param {unknown} error */
export function announce(error) {
  document.querySelector(".toast")?.remove();
  /** @type {HTMLElement} */
  const toast = h(
    "div",
    { class: "toast" },
    trouble(error),
    button("Close", () => toast.remove()),
  );
  document.body.append(toast);
}
