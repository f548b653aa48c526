// Builds elements. Strings only ever become text, so no name or comment can become markup.

/** @typedef {Node | string | number | false | null | undefined} Child */

const TYPED_IN =
  "input:not([type=range], [type=checkbox]), select, textarea, dialog[open]";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [attributes] Functions listen for the event of their name.
 * @param {(Child | Child[])[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function")
      element.addEventListener(name, /** @type {EventListener} */ (value));
    else if (value !== false && value !== undefined)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {(Child | Child[])[]} children
 */
export function fill(parent, ...children) {
  const shown = children.flat().filter((child) => child || child === 0);
  parent.replaceChildren(
    ...shown.map((child) => (child instanceof Node ? child : String(child))),
  );
  return parent;
}

/**
 * @param {string} label
 * @param {() => unknown} act
 * @param {Record<string, unknown>} [attributes] `data-key` gives it a key, as in "r" or "Ctrl+z".
 */
export function button(label, act, attributes = {}) {
  const key = attributes["data-key"];
  const title = [
    attributes["aria-label"] ?? label,
    key && `(${key === " " ? "space" : key})`,
  ]
    .filter(Boolean)
    .join(" ");
  return h(
    "button",
    { type: "button", click: () => act(), title, ...attributes },
    label,
  );
}

/**
 * A button that stays down.
 * @param {string} label
 * @param {boolean} isOn
 * @param {(isOn: boolean) => void} act
 * @param {Record<string, unknown>} [attributes]
 */
export function toggle(label, isOn, act, attributes = {}) {
  const flip = () => {
    own.ariaPressed = String(own.ariaPressed !== "true");
    act(own.ariaPressed === "true");
  };
  const own = button(label, flip, {
    "aria-pressed": String(isOn),
    ...attributes,
  });
  return own;
}

/**
 * @param {string} name
 * @param {string | Blob} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(
    new Blob([content], { type: "application/octet-stream" }),
  );
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {[string, Child][]} pairs Those with no value are left out. */
export function facts(pairs) {
  const known = pairs.filter(([, value]) => value || value === 0);
  return h(
    "dl",
    { class: "facts" },
    known.map(([name, value]) =>
      h("div", {}, h("dt", {}, name), h("dd", {}, value)),
    ),
  );
}

/** @param {HTMLCanvasElement} canvas */
export function penOf(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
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
  const dialog = h(
    "dialog",
    { close: () => dialog.remove() },
    h("h2", {}, "Keys on this page"),
    facts(keyed.map(pair)),
    close,
  );
  document.body.append(dialog);
  dialog.showModal();
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
document.documentElement.dataset.theme = prefersDark ? "dark" : "light";

// A key presses the button that names it, unless the operator is typing.
document.addEventListener("keydown", (event) => {
  const isPlain = !(event.ctrlKey || event.metaKey);
  const target = event.target instanceof Element ? event.target : document.body;
  if (event.altKey || target.closest(TYPED_IN)) return;
  if (
    event.key === " " &&
    target.matches("button:focus-visible, summary, a, [type=checkbox]")
  )
    return;
  const name = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const key =
    (isPlain ? "" : "Ctrl+") +
    (event.shiftKey && /^[a-z]$|^Arrow/.test(name) ? "Shift+" : "") +
    name;
  const pressed = document.querySelector(
    `button[data-key="${CSS.escape(key)}"]`,
  );
  if (pressed instanceof HTMLElement && !pressed.closest("[inert]")) {
    event.preventDefault();
    pressed.click();
  }
});
