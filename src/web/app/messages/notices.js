// A line in the corner that says what has just been done, and may offer to take it back.
import { button, fill, h } from "../../../report/viewer/dom.js";

/** In milliseconds. One with a button stays longer. */
const SHORT_STAY = 4000;
const LONG_STAY = 20_000;

const corner = h("div", { class: "notices", "aria-live": "polite" });
let timer = 0;
document.body.append(corner);

/** @param {string} words @param {[label: string, act: () => unknown]} [offer] */
export function inform(words, offer) {
  const take = () => {
    fill(corner);
    return offer?.[1]();
  };
  const taker = offer && button(offer[0], take);
  fill(corner, h("div", { class: "notice" }, words, taker));
  clearTimeout(timer);
  timer = setTimeout(() => fill(corner), offer ? LONG_STAY : SHORT_STAY);
}
