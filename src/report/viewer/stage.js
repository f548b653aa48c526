// A canvas that pans, zooms and measures, by mouse, touch or keys. Its y points up.
import { button, h, penOf, toggle } from "./dom.js";
import { Ruler } from "./ruler.js";
import { Still } from "./still.js";

/** @typedef {import("./plate.js").Point} Point */
/** @typedef {import("./plate.js").Box} Box */
/** @typedef {{move: (to: Point) => void, end: (hasMoved: boolean) => void}} Drag */

/** In pixels: around a fitted picture, and how far a tap may slip. */
const BORDER = 28;
const SLIP = 4;
/** In milliseconds. A picture that takes longer is stretched while the view moves, and drawn again once that has rested. */
const SLOW_PICTURE = 20;
const REST = 140;
/** In pixels to a millimetre: zooming ends at a metre to a pixel, and at half a micrometre. */
const LEAST_SCALE = 1e-3;
const MOST_SCALE = 2000;

export class Stage {
  canvas = h("canvas", { role: "img", "aria-label": "Drawing" });
  /** Where the origin is on the canvas, and the pixels to a millimetre. */
  x = 0;
  y = 0;
  scale = 1;
  width = 0;
  height = 0;
  /** @type {(pen: CanvasRenderingContext2D) => void} */
  onDraw = () => {};
  /** Takes the drag that starts at a point, or leaves it to pan. @type {(at: Point, event: PointerEvent) => Drag | null} */
  onGrab = () => null;
  /** @type {(at: Point, event: PointerEvent) => void} */
  onTap = () => {};
  /** After the picture is drawn for another view. */
  onView = () => {};
  /** The point to measure from, for one that was tapped. @type {(at: Point) => Point} */
  snap = (at) => at;
  /** @type {Box} */
  #box = [0, 0, 100, 100];
  #isFitted = true;
  #isDue = false;
  /** The view that was last drawn in full, and the milliseconds that this took. */
  #drawn = { x: 0, y: 0, scale: 0, cost: 0 };
  /** While the view moves: what stands in for the picture. @type {Still | null} */
  #still = null;
  /** The one that shows the most, for what that lacks at its edges. @type {Still | null} */
  #widest = null;
  #resting = 0;
  /** @type {Map<string, {canvas: HTMLCanvasElement, isFresh: boolean}>} */
  #layers = new Map();
  /** @type {Map<number, Point>} */
  #pointers = new Map();
  /** @type {{from: Point, hasMoved: boolean, drag: Drag | null} | null} */
  #press = null;
  #ruler = new Ruler();

  constructor() {
    const measure = (/** @type {boolean} */ isOn) => {
      this.#ruler.takeOut(isOn);
      this.redraw();
    };
    const tools = [
      toggle("Measure", false, measure, { "data-key": "m" }),
      button("−", () => this.zoom(1 / 1.5), {
        "aria-label": "Zoom out",
        "data-key": "-",
      }),
      button("+", () => this.zoom(1.5), {
        "aria-label": "Zoom in",
        "data-key": "+",
      }),
      button("Fit", () => this.fit(), { "data-key": "f" }),
    ];
    /** Holds more tools, left of its own. */
    this.tools = h("div", { class: "own" });
    const frame = h(
      "div",
      { class: "frame" },
      this.canvas,
      this.#ruler.reading,
    );
    this.element = h(
      "div",
      { class: "stage" },
      h("div", { class: "bar" }, this.tools, tools),
      frame,
    );
    new ResizeObserver(() =>
      this.#resize(frame.clientWidth, frame.clientHeight),
    ).observe(frame);
    this.canvas.addEventListener("pointerdown", (event) => this.#down(event));
    this.canvas.addEventListener("pointermove", (event) => this.#move(event));
    this.canvas.addEventListener("pointerup", (event) => this.#up(event));
    this.canvas.addEventListener("pointercancel", (event) => this.#up(event));
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), [
        event.offsetX,
        event.offsetY,
      ]);
    });
  }

  /** The length that one pixel shows. */
  get pixel() {
    return 1 / this.scale;
  }

  /** Its middle and its scale, unless it is fitted. @returns {{middle: Point, scale: number} | null} */
  get view() {
    const middle = this.toWorld([this.width / 2, this.height / 2]);
    return this.#isFitted ? null : { middle, scale: this.scale };
  }

  set view(view) {
    if (view) {
      this.scale = view.scale;
      this.centre(view.middle);
    } else this.fit();
  }

  /** @param {number} x @param {number} y @returns {Point} */
  toScreen(x, y) {
    return [this.x + x * this.scale, this.y - y * this.scale];
  }

  /** @param {Point} point @returns {Point} */
  toWorld([x, y]) {
    return [(x - this.x) / this.scale, (this.y - y) / this.scale];
  }

  /** @param {Box} [box] */
  fit(box = this.#box) {
    const [x0, y0, x1, y1] = (this.#box = box);
    const scales = [
      (this.width - 2 * BORDER) / (x1 - x0 || 1),
      (this.height - 2 * BORDER) / (y1 - y0 || 1),
    ];
    this.scale = Math.max(1e-12, Math.min(...scales));
    this.centre([(x0 + x1) / 2, (y0 + y1) / 2]);
    this.#isFitted = true;
    this.refresh();
  }

  /** @param {Point} point */
  centre([x, y]) {
    this.#place(
      this.width / 2 - x * this.scale,
      this.height / 2 + y * this.scale,
    );
  }

  /** Pans only if the point is out of sight. @param {Point} point */
  reveal(point) {
    const [x, y] = this.toScreen(...point);
    if (this.width && (x < 0 || y < 0 || x > this.width || y > this.height))
      this.centre(point);
  }

  /** @param {number} factor @param {Point} [about] On the screen. */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const least = Math.min(this.scale, LEAST_SCALE);
    const scale = Math.min(Math.max(this.scale * factor, least), MOST_SCALE);
    const by = scale / this.scale;
    this.#stir();
    this.scale *= by;
    this.#place(x + (this.x - x) * by, y + (this.y - y) * by);
  }

  /** Forgets the layers of these names, or all of them. @param {string[]} names */
  refresh(...names) {
    for (const [name, layer] of this.#layers)
      layer.isFresh &&= names.length > 0 && !names.includes(name);
    this.#still = null;
    this.#widest = null;
    this.redraw();
  }

  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      if (!this.width || !this.height) return;
      const pen = penOf(this.canvas);
      pen.reset();
      if (this.#still) this.#stretch(this.onScreen(pen), this.#still);
      else this.#drawInFull(pen);
      this.canvas.dataset.view = [this.x, this.y, this.scale].join();
      this.canvas.toggleAttribute("data-rough", Boolean(this.#still));
    });
  }

  /** @param {CanvasRenderingContext2D} pen */
  #drawInFull(pen) {
    const { x, y, scale } = this;
    const started = performance.now();
    this.onDraw(pen);
    this.#ruler.draw(this.onScreen(pen), this);
    const last = this.#drawn;
    if (x === last.x && y === last.y && scale === last.scale) return;
    this.#drawn = { x, y, scale, cost: performance.now() - started };
    this.onView();
  }

  /** @param {CanvasRenderingContext2D} pen @param {Still} still */
  #stretch(pen, still) {
    pen.imageSmoothingEnabled = false;
    if (this.#widest !== still) this.#widest?.draw(pen, this);
    still.draw(pen, this);
  }

  /** The operator is about to pan or zoom. */
  #stir() {
    if (this.#drawn.cost < SLOW_PICTURE) return;
    this.#still ??= new Still(this.canvas, this.#drawn);
    if (this.#still.view.scale <= (this.#widest?.view.scale ?? Infinity))
      this.#widest = this.#still;
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#still = null;
      this.redraw();
    }, REST);
  }

  /** Sets a pen to millimetres. @param {CanvasRenderingContext2D} pen */
  inWorld(pen) {
    this.onScreen(pen).transform(this.scale, 0, 0, -this.scale, this.x, this.y);
    return pen;
  }

  /** Sets it to the page's pixels. @param {CanvasRenderingContext2D} pen */
  onScreen(pen) {
    const ratio = this.canvas.width / this.width;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    return pen;
  }

  /**
   * Lays on what `draw` draws, which is kept until the view changes.
   * @param {CanvasRenderingContext2D} pen
   * @param {string} name
   * @param {(pen: CanvasRenderingContext2D) => void} draw
   * @param {Point} [shift] How far off it is laid, in millimetres.
   */
  layer(pen, name, draw, [right, up] = [0, 0]) {
    const layer = this.#layers.get(name) ?? {
      canvas: h("canvas"),
      isFresh: false,
    };
    if (!layer.isFresh) {
      layer.canvas.width = this.canvas.width;
      layer.canvas.height = this.canvas.height;
      layer.isFresh = true;
      draw(this.inWorld(penOf(layer.canvas)));
      this.#layers.set(name, layer);
    }
    pen.resetTransform();
    const dots = (this.scale * this.canvas.width) / this.width;
    pen.drawImage(
      layer.canvas,
      Math.round(right * dots),
      Math.round(-up * dots),
    );
  }

  /** @param {number} x @param {number} y */
  #place(x, y) {
    this.x = x;
    this.y = y;
    this.#isFitted = false;
    for (const layer of this.#layers.values()) layer.isFresh = false;
    this.redraw();
  }

  /** What is in the middle stays there. @param {number} width @param {number} height */
  #resize(width, height) {
    const { view } = this;
    const ratio = Math.min(devicePixelRatio, 2);
    this.width = width;
    this.height = height;
    this.canvas.width = Math.round(width * ratio);
    this.canvas.height = Math.round(height * ratio);
    this.view = view;
    this.#drawn.cost = 0;
    this.#drawn.scale = 0;
    this.refresh();
  }

  /** @param {PointerEvent} event */
  #down(event) {
    /** @type {Point} */
    const from = [event.offsetX, event.offsetY];
    this.canvas.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, from);
    this.#press?.drag?.end(this.#press.hasMoved);
    const isFirst = this.#pointers.size === 1 && event.button === 0;
    this.#press = {
      from,
      hasMoved: !isFirst,
      drag:
        isFirst && !this.#ruler.isOut
          ? this.onGrab(this.toWorld(from), event)
          : null,
    };
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const { offsetX: x, offsetY: y } = event;
    const press = this.#press;
    const last = this.#pointers.get(event.pointerId);
    if (!press || !last) return;
    press.hasMoved ||= Math.hypot(x - press.from[0], y - press.from[1]) > SLIP;
    if (!press.hasMoved) return;
    this.#pointers.set(event.pointerId, [x, y]);
    const other = [...this.#pointers].find(
      ([id]) => id !== event.pointerId,
    )?.[1];
    const span = (/** @type {Point} */ [u, v]) =>
      other ? Math.hypot(u - other[0], v - other[1]) || 1 : 1;
    if (press.drag) return press.drag.move(this.toWorld([x, y]));
    this.#stir();
    this.#place(
      this.x + (x - last[0]) / this.#pointers.size,
      this.y + (y - last[1]) / this.#pointers.size,
    );
    if (other)
      this.zoom(span([x, y]) / span(last), [
        (x + other[0]) / 2,
        (y + other[1]) / 2,
      ]);
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const press = this.#press;
    this.#pointers.delete(event.pointerId);
    if (this.#pointers.size > 0 || !press) return;
    this.#press = null;
    if (press.drag) return press.drag.end(press.hasMoved);
    if (press.hasMoved) return;
    const point = this.toWorld(press.from);
    if (!this.#ruler.isOut) return this.onTap(point, event);
    this.#ruler.add(this.snap(point));
    this.redraw();
  }
}
