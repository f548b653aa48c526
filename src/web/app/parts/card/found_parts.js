// The parts that were found in one drawing, each with a tick and a quantity. A side view or a title box is left out here.
import { h } from "../../../../report/viewer/dom.js";
import { count, length } from "../../../../report/viewer/units.js";
import { field, tick } from "../../fields/forms.js";
import { replaceKeepingFocus } from "../../frame/layout.js";
import { sizeOf, smallPicture } from "../../pictures/part_picture.js";
import { Refusal } from "../../server/api.js";
import { listed } from "../../server/job.js";

/** @typedef {import("../../pictures/part_picture.js").Look} Look */

/** Of a drawing with more parts, only so many get a row of their own. */
const MOST_ROWS = 200;

export class FoundParts {
  element = h("div", { class: "found", role: "group" });
  /** What each row shows. @type {string[]} */
  #shown = [];

  /**
   * @param {number} index Of the drawing in the job.
   * @param {() => import("../../server/job.js").Table} own The drawing's row as it is now.
   * @param {import("./reading_fields.js").Setter} set
   */
  constructor(index, own, set) {
    this.element.ariaLabel = "Parts found in the drawing";
    this.index = index;
    this.own = own;
    this.set = set;
  }

  /** @param {number} number @param {string} text With none, it is cut as often as it is drawn. */
  async #save(number, text) {
    if (!/^\d{0,7}$/.test(text))
      throw new Refusal({
        message: `the quantity is "${text}"`,
        help: "write a whole number, with no point or comma",
      });
    const others = listed(this.own()["part-quantity"]).filter(
      (rule) => !rule.startsWith(`${number}=`),
    );
    const all = text === "" ? others : [...others, `${number}=${text}`];
    await this.set("part-quantity")(all.length ? all : undefined);
  }

  /** @param {Look} look @param {number} place */
  #row(look, place) {
    const part = look.parts[place];
    const number = place + 1;
    const title = `Part ${number}, ${length(...sizeOf(part))}`;
    const alone = { ...look, parts: [{ ...part, quantity: 1 }], drawn: [] };
    const save = (/** @type {string} */ text) => this.#save(number, text);
    const isCut = tick(title, part.quantity > 0, (isOn) =>
      save(isOn ? "" : "0"),
    );
    isCut
      .querySelector("input")
      ?.setAttribute("aria-label", `Cut part ${number}`);
    return h(
      "div",
      { class: part.quantity > 0 ? "" : "left-out" },
      smallPicture(alone, this.index + place),
      isCut,
      field(`How many of part ${number}`, part.quantity, save, {
        inputmode: "numeric",
      }),
    );
  }

  /** Only rows that have changed are made again, so that typing in the others goes on. @param {Look} look */
  show(look) {
    // With every part left out it is refused, and the rows must stay to bring one back.
    if (look.refusal && this.own()["part-quantity"] && this.#shown.length)
      return;
    const parts = look.units && look.parts.length > 1 ? look.parts : [];
    const shown = parts
      .slice(0, MOST_ROWS)
      .map((part) =>
        [
          sizeOf(part),
          part.quantity,
          part.holes?.length,
          part.marks?.length,
        ].join(),
      );
    const { element } = this;
    element.hidden = parts.length === 0;
    if (shown.length !== this.#shown.length) {
      const more = parts.length - MOST_ROWS;
      element.replaceChildren(
        ...shown.map((_, place) => this.#row(look, place)),
      );
      if (more > 0)
        element.append(h("p", {}, `and ${count(more, "more part")}`));
    } else
      shown.forEach((now, place) => {
        if (now !== this.#shown[place])
          replaceKeepingFocus(element.children[place], this.#row(look, place));
      });
    this.#shown = shown;
  }
}
