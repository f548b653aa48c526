// The dry run: a picture, a listing and a clock that follow each other.
import { button, fill, h, toggle } from "./dom.js";
import { figures, findings, rehearsals } from "./findings.js";
import { HOTTEST, HeatMap } from "./heat.js";
import { shortcut } from "./keys.js";
import { Listing } from "./listing.js";
import { drawFaults, drawHead, drawOrder } from "./notes.js";
import { depthKey, operationList, throughDepth } from "./operations.js";
import { boxOf, cornersOf } from "./plate.js";
import { apart } from "./polyline.js";
import { Program, contourNumbers, passing, pierces } from "./program.js";
import { Raster } from "./raster.js";
import { Stage } from "./stage.js";
import { drawTable } from "./table.js";
import { INCH, bare, clock, length, unit, units } from "./units.js";

/** @typedef {import("./program.js").Playback} Playback */
/** @typedef {import("./plate.js").Point} Point */
/** @typedef {import("./plate.js").Box} Box */

const SPEEDS = [0.25, 1, 2, 5, 10, 20, 50, 100, 500];
/** In pixels: how near a tap must come. */
const TAP_REACH = 14;
/** In millimetres. A wider one that is typed is a slip, and would hide the path. */
const WIDEST_KERF = 50;

/** Round its sheet, if that is known. @param {Playback} playback */
function plateBox({ sheet, frame }) {
  return (
    sheet &&
    boxOf(cornersOf([0, 0, sheet.width, sheet.height]), new DOMMatrix(frame))
  );
}

/** What stands for a sheet that is not known. @param {Box} box Of the cuts. @returns {Box} */
function withRoom([x0, y0, x1, y1]) {
  const room = Math.max(x1 - x0, y1 - y0) / 20;
  return [x0 - room, y0 - room, x1 + room, y1 + room];
}

/** A fault goes before a caution on the same line. @param {Playback} playback */
function lineClasses({ faults, cautions }) {
  /** @type {Map<number, string>} */
  const classes = new Map();
  for (const { line } of cautions) classes.set(line, "caution");
  for (const { line } of faults) classes.set(line, "fault");
  return classes;
}

export class Player {
  stage = new Stage();
  time = 0;
  #shows = { heat: false, rapids: true, order: true };
  /** Of the operations. @type {Set<number>} */
  #hidden = new Set();
  #keys = h("div", { class: "legend" });
  #isPlaying = false;
  #play = button("Play", () => this.#setPlaying(!this.#isPlaying), {
    class: "primary play",
    "data-key": " ",
  });
  #speed = h(
    "select",
    { "aria-label": "Speed" },
    SPEEDS.map((speed) => h("option", { value: speed }, `${speed}×`)),
  );
  #slider = h("input", {
    type: "range",
    step: "any",
    "aria-label": "Time",
    input: () => this.seek(Number(this.#slider.value)),
  });
  #clock = h("output", { class: "clock" });
  #place = h("span", { class: "place" });
  #heatKey = h("span", { class: "heat", hidden: true }, `0 to +${HOTTEST} K`);

  /** @param {Playback} playback */
  constructor(playback) {
    const program = new Program(playback);
    const plate = plateBox(playback);
    this.playback = playback;
    this.program = program;
    this.kerf = playback.kerf ?? 0;
    this.raster = new Raster(program, playback);
    this.heat =
      playback.heat &&
      new HeatMap(program, playback.heat, plate ?? withRoom(program.box));
    this.listing = new Listing(playback.text, lineClasses(playback), (line) =>
      this.goToLine(line),
    );
    this.side = h("aside");
    this.element = h(
      "div",
      { class: "player" },
      this.stage.element,
      this.side,
      this.#transport(),
    );
    this.stage.element.append(this.#keys);
    this.describe();
    this.stage.onDraw = (pen) => this.#draw(pen);
    this.stage.onTap = (point) => this.#pick(point);
    this.stage.snap = (point) => this.#snap(point);
    const corners = [program.box, plate ?? program.box].flatMap(cornersOf);
    const faults = playback.faults.map((fault) => fault.at);
    this.stage.fit(boxOf([...corners, ...faults]));
    // At first it takes a minute or so.
    this.#speed.value = String(
      SPEEDS.slice(1).find((speed) => program.seconds / speed < 120) ?? 500,
    );
    this.#slider.max = String(program.seconds);
    this.seek(program.seconds, 1);
  }

  /** Writes whatever has a unit. */
  describe() {
    const { playback, stage } = this;
    const pick = (/** @type {import("./program.js").Fault} */ fault) => {
      this.goToLine(fault.line);
      stage.reveal(fault.at);
    };
    fill(
      this.side,
      figures(playback, this.program),
      findings(playback, pick),
      operationList(playback, this.#hidden, () => stage.refresh("notes")),
      this.listing.element,
      rehearsals(playback),
    );
    this.#writeLegend();
    const shows =
      (/** @type {"heat" | "rapids" | "order"} */ what) =>
      (/** @type {boolean} */ isOn) => {
        this.#shows[what] = isOn;
        this.#heatKey.hidden = !this.#shows.heat;
        stage.refresh("notes");
      };
    const setKerf = () => {
      const typed = Number(kerf.value) * (units.inches ? INCH : 1) || 0;
      this.kerf = Math.min(WIDEST_KERF, Math.max(0, typed));
      stage.refresh("notes");
    };
    const kerf = h("input", {
      type: "number",
      min: 0,
      step: "any",
      value: bare(this.kerf),
      input: setKerf,
    });
    fill(
      stage.tools,
      this.heat &&
        toggle("Heat", this.#shows.heat, shows("heat"), { "data-key": "h" }),
      toggle("Rapids", this.#shows.rapids, shows("rapids"), {
        "data-key": "r",
      }),
      toggle("Order", this.#shows.order, shows("order"), { "data-key": "o" }),
      h(
        "label",
        { class: "kerf" },
        "Kerf ",
        playback.kerf === null ? [kerf, unit()] : length(this.kerf),
      ),
    );
    stage.redraw();
  }

  /** @param {number} time @param {number} [line] By default, that of the move at that time. */
  seek(time, line) {
    this.time = Math.max(0, Math.min(this.program.seconds, time));
    this.#slider.value = String(this.time);
    this.#clock.value = `${clock(this.time)} / ${clock(this.program.seconds)}`;
    const now = line ?? this.program.line(this.program.at(this.time).move) ?? 1;
    if (now !== this.listing.current) this.listing.show(now);
    this.stage.redraw();
  }

  /** @param {number} wanted */
  goToLine(wanted) {
    const line = Math.max(1, Math.min(this.listing.starts.length, wanted));
    this.#setPlaying(false);
    this.seek(this.program.timeAfter(line), line);
    this.stage.reveal(this.#head());
  }

  /** @param {1 | -1} way */
  #stepContour(way) {
    const { strokes } = this.playback;
    const line = this.listing.current;
    const next =
      way > 0
        ? passing(strokes.length, (i) => strokes[i][2] <= line)
        : passing(strokes.length, (i) => strokes[i][2] < line) - 1;
    this.goToLine(strokes[next]?.[2] ?? way * Infinity);
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.#isPlaying = isPlaying;
    this.#play.textContent = isPlaying ? "Pause" : "Play";
    if (!isPlaying) return;
    if (this.time >= this.program.seconds) this.seek(0);
    let last = performance.now();
    const tick = () => {
      if (!this.#isPlaying || !this.element.isConnected) return;
      const now = performance.now();
      this.seek(
        this.time +
          (Math.min(now - last, 250) / 1000) * Number(this.#speed.value),
      );
      last = now;
      if (this.time < this.program.seconds) requestAnimationFrame(tick);
      else this.#setPlaying(false);
    };
    requestAnimationFrame(tick);
  }

  /** @returns {Point} */
  #head() {
    const { move, share } = this.program.at(this.time);
    return this.program.point(move, share);
  }

  /** @param {Point} point */
  #pick(point) {
    const { program } = this;
    const found = program.nearest(point, TAP_REACH * this.stage.pixel);
    if (!found) return;
    this.#setPlaying(false);
    this.seek(
      program.timeAt(found.move, found.share),
      program.line(found.move),
    );
  }

  /** To the end of a move, or else onto the path. @param {Point} point @returns {Point} */
  #snap(point) {
    const reach = TAP_REACH * this.stage.pixel;
    const found = this.program.nearest(point, reach);
    if (!found) return point;
    const end = this.program.point(found.move, Math.round(found.share));
    return apart(end, point) <= reach
      ? end
      : this.program.point(found.move, found.share);
  }

  /** @param {CanvasRenderingContext2D} pen */
  #draw(pen) {
    const { stage, program, playback, time } = this;
    const numbers = contourNumbers(playback);
    stage.layer(pen, "plate", (own) => drawTable(own, stage, playback));
    if (this.#shows.heat) this.heat?.draw(stage.inWorld(pen), time);
    pen.resetTransform();
    pen.drawImage(
      this.raster.draw(stage, time, {
        kerf: this.kerf,
        hasRapids: this.#shows.rapids,
        hidden: [...this.#hidden],
      }),
      0,
      0,
    );
    stage.layer(pen, "notes", (own) => {
      if (this.#shows.order)
        drawOrder(stage.onScreen(own), stage, program, playback.strokes, {
          kerf: this.kerf,
          hidden: this.#hidden,
          numbers,
        });
      drawFaults(stage.onScreen(own), stage, playback);
    });
    const { move } = program.at(time);
    const [x, y] = this.#head();
    drawHead(
      stage.onScreen(pen),
      stage.toScreen(x, y),
      program.cuts(move) && time < program.seconds,
    );
    const contour = passing(
      playback.strokes.length,
      (i) =>
        playback.strokes[i][3] <= move ||
        playback.strokes[i][2] <= this.listing.current,
    );
    const name = numbers
      ? (numbers[contour - 1] ?? "–")
      : `${contour} of ${playback.strokes.length}`;
    this.#place.textContent = `Contour ${name} · X ${bare(x)} · Y ${bare(y)}`;
  }

  #writeLegend() {
    const { playback, program } = this;
    const names = pierces(playback)
      ? ["cut", "lead", "pierce", "rapid", "mark"]
      : ["cut", "rapid"];
    fill(
      this.#keys,
      names.map((name) => h("span", { class: name }, name)),
      playback.has_depth && depthKey(throughDepth(playback, program)),
      this.#heatKey,
      this.#place,
    );
  }

  #transport() {
    const faster = (/** @type {number} */ by) => () => {
      this.#speed.selectedIndex = Math.max(
        0,
        Math.min(SPEEDS.length - 1, this.#speed.selectedIndex + by),
      );
    };
    return h(
      "div",
      { class: "transport bar" },
      button("«", () => this.#stepContour(-1), {
        "aria-label": "Previous contour",
        "data-key": "ArrowLeft",
      }),
      button("‹", () => this.goToLine(this.listing.current - 1), {
        "aria-label": "Previous line",
        "data-key": "ArrowUp",
      }),
      this.#play,
      button("›", () => this.goToLine(this.listing.current + 1), {
        "aria-label": "Next line",
        "data-key": "ArrowDown",
      }),
      button("»", () => this.#stepContour(1), {
        "aria-label": "Next contour",
        "data-key": "ArrowRight",
      }),
      shortcut("Slower", ",", faster(-1)),
      shortcut("Faster", ".", faster(1)),
      this.#slider,
      this.#clock,
      this.#speed,
    );
  }
}
