// The small picture beside a task's settings, which follows their values as they are typed.
import { fill, h } from "../../../report/viewer/dom.js";
import { lengthOf, stored } from "../fields/sizes.js";
import { listed } from "../server/job.js";
import { given } from "./holders.js";
import { SKETCHES } from "./sketches.js";
import { HEIGHT, WIDTH, shape } from "./svg.js";
import { isOff, settingsByName } from "./words.js";

/** @typedef {import("./holders.js").Holder} Holder */

/** The values in force, for a sketch. One that is being typed goes before the one that is saved. */
export class Values {
  /** @type {Map<string, string>} */
  typed = new Map();

  /** @param {Holder} holder */
  constructor(holder) {
    this.holder = holder;
    this.process = holder.process;
  }

  /** @param {string} name @returns {string[]} */
  all(name) {
    const worked = this.holder.worked(name)[0]?.text;
    const isWorked = ["gap", "thickness"].includes(name);
    const saved =
      (isWorked ? worked : undefined) ?? given(this.holder, name) ?? worked;
    return listed(
      this.typed.get(name) ?? saved ?? settingsByName.get(name)?.usual,
    );
  }

  /** @param {string} name */
  word(name) {
    return this.all(name).join(",");
  }

  /** @param {string} name */
  isOn(name) {
    return this.word(name) !== "" && !isOff(this.word(name));
  }

  /** A length in millimetres, or a count. None unless it is known and sound. @param {string} name */
  number(name) {
    const number = lengthOf(this.word(name));
    return Number.isFinite(number) && number >= 0 ? number : undefined;
  }
}

/** None for a task that has no picture on this machine. @param {string} task @param {Holder} holder @param {HTMLElement[]} fields */
export function pictureFor(task, holder, fields) {
  const sketch = SKETCHES[task];
  if (!sketch) return;
  const values = new Values(holder);
  const figure = h("figure", { class: "sketch" });
  const draw = () => {
    const drawn = sketch(values);
    figure.hidden = !drawn;
    if (!drawn) return;
    const picture = shape("svg", "", {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      "aria-hidden": "true",
    });
    fill(
      figure,
      fill(picture, drawn.shapes),
      h("figcaption", {}, drawn.caption),
    );
  };
  for (const field of fields.filter((own) => !own.matches(".has-rows"))) {
    const name = field.dataset.setting ?? "";
    const isLength = settingsByName.get(name)?.control.kind === "length";
    field.addEventListener("input", ({ target }) => {
      const text = /** @type {HTMLInputElement} */ (target).value.trim();
      if (text) values.typed.set(name, isLength ? stored(text) : text);
      else values.typed.delete(name);
      draw();
    });
    // It is saved or refused now, and the picture is of what holds.
    field.addEventListener("change", () => values.typed.delete(name));
    field.addEventListener("focusout", draw);
  }
  holder.watchers.push(draw);
  draw();
  return figure;
}
