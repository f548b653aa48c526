// Errors and warnings in the page's own words and unit, each with the buttons for its remedies.
import { button, h } from "../../../report/viewer/dom.js";
import { worded } from "../../../report/viewer/wording.js";
import { placeWords, plainly } from "./plain_words.js";
import { buttonsFor } from "./remedies.js";
import { remedyWords } from "../settings/words.js";

/** @typedef {import("../../../report/viewer/wording.js").Remedy} Remedy */
/** @typedef {import("../../../report/viewer/wording.js").Span} Span */
/**
 * @typedef {object} Diagnostic What `diagnostic/json.rs` writes. The page's own have only a message and a help.
 * @property {string} message
 * @property {string} [help]
 * @property {string} [kind]
 * @property {string} [group]
 * @property {{points: [number, number][], file?: string | null}} [place]
 * @property {Remedy[]} [remedies]
 * @property {Diagnostic[]} [others] The faults that were found besides it.
 * @property {{place: {within: Record<string, string | number>[]}, message: Span[], help: Span[]}} [wording]
 */
/** @typedef {(remedy: Remedy) => (() => Promise<unknown>) | undefined} Mender Gives the way to apply a remedy, if there is one here. */

/** Of more like warnings than this, all but the first are folded away. */
const MOST_UNFOLDED = 3;

/** A name at its start stays as it is. @param {string} text */
function capitalised(text) {
  return text.replace(/^[a-z](?![^\s:]*[.:])/, (first) => first.toUpperCase());
}

/** What is the matter, and where. @param {Diagnostic} diagnostic */
export function matter({ message, wording }) {
  if (!wording) return capitalised(plainly(message));
  const words = plainly(worded(wording.message, remedyWords));
  return capitalised(placeWords(wording.place.within) + words);
}

/** What to do next. @param {Diagnostic} diagnostic */
export function advice({ help = "", wording }) {
  const words = wording ? worded(wording.help, remedyWords) : help;
  return capitalised(plainly(words));
}

/** @param {Diagnostic} diagnostic @param {Mender} [mender] Without one, remedies go to the job that shows. */
export function remedyButtons(diagnostic, mender) {
  const words = `${matter(diagnostic)}. ${advice(diagnostic)}`;
  return buttonsFor(diagnostic, words, mender);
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
  const help = advice(diagnostic);
  return h(
    "div",
    { class: "trouble", role: "alert" },
    h("strong", {}, matter(diagnostic)),
    help && h("p", {}, help),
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
