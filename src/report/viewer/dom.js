// Builds elements. Strings only ever become text, so no name or comment can become markup.

/** @typedef {Node | string | number | false | null | undefined} Child */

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

/**
 * Opens a modal dialog, which leaves the page when it is closed.
 * @param {Record<string, unknown>} attributes
 * @param {(Child | Child[])[]} children
 */
export function showDialog(attributes, ...children) {
  const dialog = h("dialog", attributes, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
document.documentElement.dataset.theme = prefersDark ? "dark" : "light";
