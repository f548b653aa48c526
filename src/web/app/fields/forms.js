// The kinds of field and of button.
import { button, h } from "../../../report/viewer/dom.js";
import { unit, units } from "../../../report/viewer/units.js";
import { Refusal } from "../server/api.js";
import { labelled } from "./field_state.js";
import { checkLength, checkLongLength, shown, stored } from "./sizes.js";

/** @typedef {(text: string) => unknown} Save */

/**
 * @param {string} label
 * @param {unknown} value
 * @param {Save} [save]
 * @param {Record<string, unknown> & {hint?: string, choices?: string[], isLive?: boolean, check?: Save}} [more] A live one is for a preview or a search, and acts as it is typed in.
 */
export function field(
  label,
  value,
  save,
  { hint, choices, isLive, check, ...attributes } = {},
) {
  const list =
    choices &&
    h(
      "datalist",
      { id: `list-${Math.random()}` },
      choices.map((choice) => h("option", { value: choice })),
    );
  const own = labelled(
    label,
    h("input", {
      value: value ?? "",
      autocomplete: "off",
      list: list?.id,
      ...attributes,
    }),
    save,
    { hint, isLive, check },
  );
  own.append(list ?? "");
  return own;
}

/**
 * A value that is none of the choices is offered too.
 * @param {string} label
 * @param {unknown} value
 * @param {string[][]} choices Values, and their names.
 * @param {Save} [save]
 * @param {string} [hint]
 */
export function choice(label, value, choices, save, hint) {
  const now = String(value ?? "");
  const all = choices.some(([own]) => own === now)
    ? choices
    : [...choices, [now]];
  return labelled(
    label,
    h(
      "select",
      {},
      all.map(([own, name]) =>
        h("option", { value: own, selected: own === now }, name ?? own),
      ),
    ),
    save,
    { hint },
  );
}

/** @param {string} label @param {unknown} isOn @param {(isOn: boolean) => unknown} [save] */
export function tick(label, isOn, save) {
  return labelled(
    label,
    h("input", { type: "checkbox", checked: isYes(isOn) }),
    (text) => save?.(text === "true"),
  );
}

/** @param {unknown} value */
export function isYes(value) {
  return /^(true|yes|y|1)$/i.test(String(value));
}

/** What a field of these holds. @param {HTMLElement} own */
export function valueOf(own) {
  const control = /** @type {HTMLInputElement} */ (
    own.querySelector("input, select")
  );
  return control.type === "checkbox"
    ? String(control.checked)
    : control.value.trim();
}

/** Fills in a field, as if it were typed. @param {HTMLElement} own @param {string | number} value */
export function enter(own, value) {
  const input = /** @type {HTMLInputElement} */ (own.querySelector("input"));
  input.value = String(value);
  input.dispatchEvent(new Event("change"));
}

/** @param {string} label @param {unknown} value @param {Save} [save] @param {Record<string, unknown>} [more] */
export function lengthField(label, value, save, more) {
  return field(
    `${label} (${unit()})`,
    shown(value),
    save && ((text) => save(stored(text))),
    { inputmode: "decimal", check: checkLength, ...more },
  );
}

/** For a side of a sheet or a part. @param {string} label @param {unknown} value @param {Save} [save] */
export function sideField(label, value, save) {
  return lengthField(label, value, save, { check: checkLongLength });
}

/** It takes gauges and fractions too. @param {unknown} value @param {Save} [save] @param {(number | string)[]} [usual] */
export function thicknessField(value, save, usual = []) {
  return lengthField("Thickness", value, save, {
    inputmode: "text",
    placeholder: units.inches ? "as in 1/4 or 10 ga" : "",
    choices: [...new Set(usual.map(shown))],
  });
}

/** For one file, which may also be dropped on its page. @param {string} label @param {(file: File) => unknown} take @param {Record<string, unknown>} [attributes] */
export function filePicker(label, take, attributes) {
  const picked = async () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 1)
      throw new Refusal({
        message: `${files.length} files were dropped, and this page takes one at a time`,
        help: "drop them one after another",
      });
    if (files.length === 1) await take(files[0]);
  };
  const input = h("input", {
    type: "file",
    hidden: true,
    "aria-label": label,
    change: picked,
  });
  return h(
    "span",
    {},
    button(label, () => input.click(), attributes),
    input,
  );
}

/**
 * A button for a change that counts once: it is dead until that is made, and takes no second click of a double one.
 * @param {string} label
 * @param {() => unknown} act
 * @param {Record<string, unknown>} [attributes]
 */
export function action(label, act, attributes) {
  const click = async (/** @type {MouseEvent} */ event) => {
    if (event.detail > 1 || own.ariaDisabled) return;
    // One that is disabled in earnest would lose the focus.
    own.ariaDisabled = "true";
    try {
      await act();
    } finally {
      own.ariaDisabled = null;
    }
  };
  const own = button(label, act, { ...attributes, click });
  return own;
}

/** What was last tapped says this. @type {string | null | undefined} */
let tapped;

// The first tap of a double one may redraw the page, and the second must not press whatever has come to lie there.
addEventListener(
  "click",
  (event) => {
    const target = event.target instanceof Element ? event.target : null;
    const control = target?.closest("button, a");
    const words = control && (control.ariaLabel ?? control.textContent);
    if (event.detail <= 1) tapped = words;
    else if (control && words !== tapped) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  },
  { capture: true },
);
