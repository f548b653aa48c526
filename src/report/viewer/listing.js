// A program's text, of which only the lines in sight are elements.
import { fill, h } from "./dom.js";

/** In pixels. Browsers cannot scroll much further than the second. */
const LINE_HEIGHT = 26;
const TALLEST = 8_000_000;

export class Listing {
  #rows = h("div", { class: "rows" });
  #spacer = h("div", {}, this.#rows);
  element = h(
    "div",
    {
      class: "listing",
      role: "region",
      tabindex: 0,
      "aria-label": "Program",
      scroll: () => this.#scrolled(),
    },
    this.#spacer,
  );
  current = 0;
  #first = 1;
  /** Where this has scrolled to by itself. */
  #asked = 0;

  /**
   * @param {string} text
   * @param {Map<number, string>} classes By line.
   * @param {(line: number) => void} onPick
   */
  constructor(text, classes, onPick) {
    this.text = text;
    this.classes = classes;
    this.onPick = onPick;
    this.starts = [0];
    for (
      let at = text.indexOf("\n");
      at >= 0 && at + 1 < text.length;
      at = text.indexOf("\n", at + 1)
    )
      this.starts.push(at + 1);
    this.#spacer.style.height = `${Math.min(TALLEST, (this.starts.length + 1) * LINE_HEIGHT)}px`;
    new ResizeObserver(() => this.show(this.current)).observe(this.element);
  }

  get #inSight() {
    return Math.floor(this.element.clientHeight / LINE_HEIGHT);
  }

  get #hidden() {
    return Math.max(0, this.starts.length - this.#inSight);
  }

  /** @param {number} line */
  show(line) {
    this.current = line;
    if (line < this.#first || line >= this.#first + this.#inSight - 1) {
      this.#first =
        1 +
        Math.max(
          0,
          Math.min(this.#hidden, line - Math.ceil(this.#inSight / 3)),
        );
      this.element.scrollTop =
        ((this.#first - 1) / (this.#hidden || 1)) *
        (this.element.scrollHeight - this.element.clientHeight);
      this.#asked = this.element.scrollTop;
    }
    this.#draw();
  }

  #scrolled() {
    if (this.element.scrollTop === this.#asked) return;
    this.#asked = this.element.scrollTop;
    this.#first =
      1 +
      Math.round(
        (this.#hidden * this.#asked) /
          (this.element.scrollHeight - this.element.clientHeight || 1),
      );
    this.#draw();
  }

  #draw() {
    const lines = Array.from(
      { length: Math.min(this.#inSight, this.starts.length - this.#first + 1) },
      (_, i) => this.#first + i,
    );
    const row = (/** @type {number} */ line) => {
      const text = this.text
        .slice(this.starts[line - 1], this.starts[line])
        .slice(0, 300);
      const state = {
        class: this.classes.get(line),
        "aria-current": line === this.current && "true",
        title: text,
      };
      return h(
        "div",
        { ...state, click: () => this.onPick(line) },
        h("span", {}, line),
        text.trimEnd(),
      );
    };
    fill(this.#rows, lines.map(row));
  }
}
