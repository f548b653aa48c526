// The dry run: a picture, a listing and a clock that follow each other.
import { button, fill, h, toggle } from "./dom.js";
import { figures, findings, rehearsals } from "./findings.js";
import { HOTTEST, HeatMap } from "./heat.js";
import { shortcut, showKeys } from "./keys.js";
import { writeOffcuts } from "./lettering.js";
import { Listing } from "./listing.js";
import { drawFaults, drawHead, drawOrder } from "./notes.js";
import { depthKey, operationList, throughDepth } from "./operations.js";
import { COLOURS, boxOf, drawSheet } from "./plate.js";
import { Program, contourNumbers, passing, pierces } from "./program.js";
import { Raster } from "./raster.js";
import { Stage } from "./stage.js";
import { INCH, bare, clock, length, unit, units } from "./units.js";

/** @typedef {import("./program.js").Playback} Playback */
/** @typedef {import("./plate.js").Point} Point */

const SPEEDS = [0.25, 1, 2, 5, 10, 20, 50, 100, 500];
/** In pixels: how near a tap must come. */
const TAP_REACH = 14;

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
    const { sheet, faults, cautions } = (this.playback = playback);
    const program = (this.program = new Program(playback));
    const [x0, y0, x1, y1] = program.box;
    const room = Math.max(x1 - x0, y1 - y0) / 20;
    const plate = sheet
      ? boxOf(
          [
            [0, 0],
            [sheet.width, sheet.height],
          ],
          new DOMMatrix(playback.frame),
        )
      : null;
    this.kerf = playback.kerf ?? 0;
    this.raster = new Raster(program, playback);
    this.heat =
      playback.heat &&
      new HeatMap(
        program,
        playback.heat,
        plate ?? [x0 - room, y0 - room, x1 + room, y1 + room],
      );
    const classes = new Map(
      [...cautions, ...faults].map((fault, i) => [
        fault.line,
        i < cautions.length ? "caution" : "fault",
      ]),
    );
    this.listing = new Listing(playback.text, classes, (line) =>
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
    const corners = [program.box, plate ?? program.box].flatMap(
      (box) => /** @type {Point[]} */ ([box.slice(0, 2), box.slice(2)]),
    );
    this.stage.fit(boxOf([...corners, ...faults.map((fault) => fault.at)]));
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
      this.kerf = Math.min(
        50,
        Math.max(0, Number(kerf.value) * (units.inches ? INCH : 1) || 0),
      );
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
    const [{ strokes }, line] = [this.playback, this.listing.current];
    const next =
      passing(strokes.length, (i) => strokes[i][2] < line + Math.max(0, way)) +
      Math.min(0, way);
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
    const [{ program }, found] = [
      this,
      this.program.nearest(point, TAP_REACH * this.stage.pixel),
    ];
    if (!found) return;
    this.#setPlaying(false);
    this.seek(
      program.starts[found.move] +
        found.share * (program.ends[found.move] - program.starts[found.move]),
      program.line(found.move),
    );
  }

  /** To the end of a move, or else onto the path. @param {Point} point @returns {Point} */
  #snap(point) {
    const reach = TAP_REACH * this.stage.pixel;
    const found = this.program.nearest(point, reach);
    const near = found
      ? [Math.round(found.share), found.share].map((share) =>
          this.program.point(found.move, share),
        )
      : [];
    return (
      near.find(([x, y]) => Math.hypot(x - point[0], y - point[1]) <= reach) ??
      point
    );
  }

  /** @param {CanvasRenderingContext2D} pen */
  #draw(pen) {
    const { stage, program, playback, time } = this;
    const numbers = contourNumbers(playback);
    stage.layer(pen, "plate", (own) => {
      const [x0, y0, x1, y1] = playback.table ?? [0, 0, 0, 0];
      Object.assign(own, {
        strokeStyle: COLOURS.ink,
        lineWidth: 2 * stage.pixel,
      });
      own.strokeRect(x0, y0, x1 - x0, y1 - y0);
      own.stroke(new Path2D(`M0 ${22 * stage.pixel}V0H${22 * stage.pixel}`));
      own.transform(...playback.frame);
      if (!playback.sheet) return;
      drawSheet(own, playback.sheet, playback.parts, stage.pixel, "#dde5ec");
      writeOffcuts(own, stage, playback.sheet, new DOMMatrix(playback.frame));
    });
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
    const [{ move }, [x, y]] = [program.at(time), this.#head()];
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

/** The page of one program. @param {Playback} playback */
export function showPage(playback) {
  units.inches = playback.inches;
  let player = new Player(playback);
  const readings = [playback, ...playback.alternatives];
  const readAgain = () => {
    const earlier = player.element;
    player = new Player({
      ...readings[rules.selectedIndex],
      text: playback.text,
    });
    earlier.replaceWith(player.element);
  };
  const rules = h(
    "select",
    { "aria-label": "Read it as", change: readAgain },
    readings.map((own) => h("option", {}, own.rules)),
  );
  const setInches = (/** @type {boolean} */ isOn) => {
    units.inches = isOn;
    player.describe();
  };
  const tools = [
    readings.length > 1 ? rules : h("small", {}, playback.rules),
    toggle("Inches", units.inches, setInches, { "data-key": "i" }),
    button("Keys", showKeys, { "data-key": "?" }),
  ];
  document.body.append(
    h(
      "header",
      { class: "bar" },
      h("h1", { class: "own" }, playback.name),
      tools,
    ),
    player.element,
  );
}
