// How every field behaves. It saves on Enter or when it is left, and nothing goes on while it is half typed or refused.
import { button, fill, h } from "../../../report/viewer/dom.js";
import { trouble } from "../messages/messages.js";

/** @typedef {import("./forms.js").Save} Save */

/** In milliseconds: a live field acts after a pause this long. */
const PAUSE = 250;
/** What goes on from the fields round it. */
const WAYS_ON = ".primary, header nav button";
/** What holds the fields that belong to one button. */
const FORMS = "dialog, details, .card, .drop";

/** The fields that are typed in or on their way, each with the way to finish that. @type {Map<Element, () => Promise<void>>} */
const unfinished = new Map();

/** @param {Element} scope */
function unfinishedIn(scope) {
  for (const control of unfinished.keys())
    if (!control.isConnected) unfinished.delete(control);
  return [...unfinished].filter(([control]) => scope.contains(control));
}

/** @param {Element} scope */
function refusedIn(scope) {
  return scope.querySelector(".field .trouble")?.closest(".field");
}

export function hasUnsavedField() {
  const page = document.querySelector("main");
  return Boolean(page && (unfinishedIn(page).length || refusedIn(page)));
}

/** Saves what is typed. If a field is refused, it is shown, and this gives false. @param {Element} scope */
export async function settle(scope) {
  await Promise.all(unfinishedIn(scope).map(([, finish]) => finish()));
  const refused = refusedIn(scope);
  for (let up = refused; up; up = up.parentElement)
    if (up instanceof HTMLDetailsElement) up.open = true;
  refused?.scrollIntoView({ block: "center" });
  refused?.querySelector("input")?.focus();
  return !refused;
}

/** For a field that saves nothing by itself: the main button of its form, or else the next. @param {Element} control */
function buttonFor(control) {
  const ofDialog = control.closest("dialog")?.querySelector("button.primary");
  if (ofDialog instanceof HTMLButtonElement) return ofDialog;
  const buttons = [
    ...(control.closest(FORMS)?.querySelectorAll("button") ?? []),
  ];
  const following = buttons.filter(
    (own) =>
      control.compareDocumentPosition(own) & Node.DOCUMENT_POSITION_FOLLOWING &&
      !own.matches(".plain, .remedy, [hidden]"),
  );
  return following.find((own) => own.matches(".primary")) ?? following[0];
}

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {Save} [save]
 * @param {{hint?: string, isLive?: boolean, check?: Save}} [more] `check` throws for a text that is refused, also where the field saves nothing.
 */
export function labelled(label, control, save, { hint, isLive, check } = {}) {
  const said = h("div");
  const box =
    control instanceof HTMLInputElement &&
    control.type === "checkbox" &&
    control;
  const read = () => (box ? String(box.checked) : control.value.trim());
  const tell = () => dispatchEvent(new Event("fieldchange"));
  let accepted = read();
  let tried = accepted;
  let latest = Promise.resolve();
  let timer = 0;

  const takeBack = () => {
    if (box) box.checked = accepted === "true";
    else control.value = accepted;
    control.dispatchEvent(new Event("change"));
  };
  const attempt = async (/** @type {string} */ text) => {
    try {
      check?.(text);
      await save?.(text);
      accepted = text;
      control.ariaInvalid = null;
      fill(said);
    } catch (error) {
      const words = accepted && !box ? `Back to ${accepted}` : "Take it back";
      const back = button(words, takeBack, { class: "remedy" });
      control.ariaInvalid = "true";
      fill(said, trouble(error), back);
    }
  };
  const commit = async () => {
    clearTimeout(timer);
    if (read() !== tried) {
      tried = read();
      if (save && !isLive) unfinished.set(control, commit);
      latest = attempt(tried);
    }
    await latest;
    if (read() === tried) unfinished.delete(control);
    tell();
  };

  control.addEventListener("change", commit);
  control.addEventListener("input", () => {
    clearTimeout(timer);
    if (save) unfinished.set(control, commit);
    if (isLive) timer = setTimeout(commit, PAUSE);
    else tell();
  });
  control.addEventListener("keydown", (event) => {
    const { key } = /** @type {KeyboardEvent} */ (event);
    if (key === "Escape" && save && read() !== accepted) {
      event.preventDefault();
      takeBack();
    }
    if (key !== "Enter" || control instanceof HTMLSelectElement) return;
    const isOfForm = !save || (isLive && control.closest("dialog"));
    // Or the key would go on to press what gets the focus next.
    if (isOfForm) event.preventDefault();
    commit().then(() => isOfForm && buttonFor(control)?.click());
  });
  return h(
    "div",
    { class: box ? "field box" : "field" },
    h("label", {}, h("span", {}, label), control),
    hint && h("small", {}, hint),
    said,
  );
}

// A way on waits for the fields, and is pressed again once they are all saved.
addEventListener(
  "click",
  (event) => {
    const way =
      event.target instanceof Element && event.target.closest(WAYS_ON);
    const scope =
      way && (way.closest("dialog") ?? document.querySelector("main"));
    if (!(way instanceof HTMLElement) || !scope) return;
    if (!unfinishedIn(scope).length && !refusedIn(scope)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.detail > 1) return;
    settle(scope).then((isSettled) => isSettled && way.click());
  },
  { capture: true },
);
