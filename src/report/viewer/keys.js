// A key presses the button that names it in its `data-key`, unless the operator is typing.
import { button, facts, h, showDialog } from "./dom.js";

const TYPED_IN = "input:not([type=range], [type=checkbox]), select, textarea";
/** The space bar is these controls' own. */
const SPACED = "button:focus-visible, summary, a, [type=checkbox]";

/** A key with no button to be seen. @param {string} label @param {string} key @param {() => unknown} act */
export function shortcut(label, key, act) {
  return button(label, act, { "data-key": key, hidden: true });
}

export function showKeys() {
  const keyed = [...document.querySelectorAll("button[data-key]")].filter(
    (own) => own instanceof HTMLElement,
  );
  /** @param {HTMLElement} own @returns {[string, string]} */
  const pair = (own) => [
    own.ariaLabel ?? own.textContent ?? "",
    own.dataset.key?.replace(" ", "space") ?? "",
  ];
  const close = button("Close", () => dialog.close(), { class: "primary" });
  const dialog = showDialog(
    {},
    h("h2", {}, "Keys on this page"),
    facts(keyed.map(pair)),
    close,
  );
}

/** As `data-key` has it. @param {KeyboardEvent} event */
function keyOf({ key, ctrlKey, metaKey, shiftKey }) {
  const name = key.length === 1 ? key.toLowerCase() : key;
  const control = ctrlKey || metaKey ? "Ctrl+" : "";
  const shift = shiftKey && /^[a-z]$|^Arrow/.test(name) ? "Shift+" : "";
  return control + shift + name;
}

document.addEventListener("keydown", (event) => {
  const target = event.target instanceof Element ? event.target : document.body;
  if (event.altKey || target.closest(TYPED_IN)) return;
  if (event.key === " " && target.matches(SPACED)) return;
  // A dialog loses the focus when a control in it goes, and its keys must not reach the page behind it then.
  const scope = document.querySelector("dialog[open]") ?? document;
  const key = CSS.escape(keyOf(event));
  const pressed = scope.querySelector(`button[data-key="${key}"]`);
  if (pressed instanceof HTMLElement && !pressed.closest("[inert]")) {
    event.preventDefault();
    pressed.click();
  }
});
