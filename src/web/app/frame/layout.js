// What the pages are laid out with.
import { h } from "../../../report/viewer/dom.js";

/** @typedef {import("../../../report/viewer/dom.js").Child} Child */

/** The part of a page that scrolls, with one column or grid in it. @param {string} kind The classes of that. @param {(Child | Child[])[]} children */
export function scrolling(kind, ...children) {
  return h("div", { class: "page" }, h("div", { class: kind }, ...children));
}

/** The bar under a step, with the way on. @param {Child[]} children */
export function footer(...children) {
  return h("footer", { class: "bar" }, children);
}

/** @param {Record<string, unknown>} attributes @param {string[]} titles @param {Child[][]} rows */
export function tableOf(attributes, titles, rows) {
  const head = titles.map((title) => h("th", {}, title));
  const body = rows.map((cells) => cells.map((cell) => h("td", {}, cell)));
  const all = [head, ...body].map((cells) => h("tr", {}, cells));
  return h("table", attributes, all);
}

/** @param {Element} old @param {HTMLElement} fresh With its controls in the same order. */
export function replaceKeepingFocus(old, fresh) {
  const CONTROLS = "input, select, button, summary";
  const controls = [...old.querySelectorAll(CONTROLS)];
  const place = controls.findIndex((own) => own === document.activeElement);
  old.replaceWith(fresh);
  const again = fresh.querySelectorAll(CONTROLS)[place];
  if (again instanceof HTMLElement) again.focus();
}
