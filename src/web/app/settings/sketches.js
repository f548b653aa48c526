// What the settings of each task do, drawn. A sketch keeps its scale until a value would outgrow it.
import { count, length } from "../../../report/viewer/units.js";
import { lengthOf, sidesOf, withUnits } from "../fields/sizes.js";
import { hasDepth, isBeam } from "./processes.js";
import { HEIGHT, WIDTH, arrow, box, disc, label, path } from "./svg.js";

/** @typedef {import("./pictures.js").Values} Values */
/** @typedef {{shapes: (Element | false)[], caption: string}} Sketch */

/** In millimetres, for a picture of what is not yet known. */
const SAMPLE = { kerf: 1.5, thickness: 6, gap: 5, lead: 5, hole: 20 };

const plate = () => box("plate", 0, 0, WIDTH, HEIGHT);

/** @param {number | undefined} millimetres */
function size(millimetres) {
  return millimetres === undefined ? "automatic" : length(millimetres);
}

/** @param {Values} values @returns {Sketch} */
function spacing(values) {
  const isShared = values.isOn("common-line");
  const gap = isShared ? values.number("kerf") : values.number("gap");
  const margin = values.number("margin") ?? values.number("trim");
  const scale = Math.min(2.5, 45 / Math.max(gap ?? 0, margin ?? 0));
  const between = (gap ?? (isShared ? SAMPLE.kerf : SAMPLE.gap)) * scale;
  const edge = (margin ?? SAMPLE.gap) * scale;
  const left = 14 + edge;
  const bottom = HEIGHT - 14 - edge;
  const top = bottom - 70;
  return {
    shapes: [
      box("plate", 14, -2, WIDTH, HEIGHT - 12),
      box("band", left + 72, top, between, 70),
      box("band", 14, top, edge, 70),
      box("band", left, bottom, 144 + between, edge),
      box("piece", left, top, 72, 70),
      box("piece", left + 72 + between, top, 72, 70),
      label(isShared ? "one cut" : "gap", left + 72 + between / 2, top - 6),
      label("margin", left + 72, HEIGHT - 2),
    ],
    caption: `Between parts: ${size(gap)}. To the edge: ${size(margin)}`,
  };
}

/** @param {Values} values @returns {Sketch} */
function speed(values) {
  const kerf = values.number("kerf");
  const heights = [values.number("pierce-height"), values.number("cut-height")];
  const width = Math.min(40, 8 * (kerf ?? SAMPLE.kerf));
  const scale = Math.min(9, 50 / Math.max(...heights.map((own) => own ?? 0)));
  const tool = box("tool", 180 - width / 2, -2, Math.max(2, width), 134);
  const torch = (
    /** @type {number | undefined} */ height,
    /** @type {number} */ i,
  ) => {
    if (height === undefined) return [];
    const x = i ? 180 : 70;
    return [
      path("tool", `M${x - 5} ${108 - height * scale}h10l12 -20v-18h-34v18z`),
      path("lead", `M${x} 108v${-height * scale}`),
      label(`${i ? "cuts" : "pierces"} at ${length(height)}`, x, 154),
    ];
  };
  return {
    shapes: [
      box("plate", -2, 108, 182 - width / 2, 30),
      box("piece", 180 + width / 2, 108, 90, 30),
      ...(isBeam(values.process) ? heights.flatMap(torch) : [tool]),
    ],
    caption: `The cut is ${kerf === undefined ? "as wide as the chart says" : `${length(kerf)} wide`}`,
  };
}

/** @param {Values} values @returns {Sketch | undefined} */
function leads(values) {
  if (hasDepth(values.process)) return;
  const kind = values.word("lead");
  const lead = kind === "none" ? 0 : values.number("lead-length");
  const overburn = values.number("overburn") ?? 0;
  const scale = Math.min(8, 80 / Math.max(lead ?? 0, overburn));
  const long = (lead ?? SAMPLE.lead) * scale;
  const radius = long / (Math.PI / 2);
  const isLine = kind === "line";
  const pierce = isLine ? [130, 96 - long] : [130 - radius, 96 - radius];
  const way = isLine ? "L130 96" : `A${radius} ${radius} 0 0 0 130 96`;
  const what =
    kind === "none"
      ? "No lead-in"
      : `${isLine ? "A line" : "An arc"} of ${size(lead)}`;
  return {
    shapes: [
      plate(),
      box("piece", 26, 100, 208, 70),
      path("cut", "M22 170V96H238V170"),
      path("lead", `M${pierce.join(" ")}${way}`),
      overburn > 0 && path("over", `M130 96h${overburn * scale}`),
      disc("pierce", pierce[0], pierce[1], 5),
      arrow("cut", 238, 110, 0, 22),
      label("part", 130, 138),
    ],
    caption:
      what.replace("of automatic", "that follows the thickness") +
      (overburn > 0 ? `, and ${length(overburn)} past the start` : ""),
  };
}

/** The sheet from the side, with a tab or a skin at its back. @param {Values} values */
function heldFromTheSide(values) {
  const scale = 30 / (values.number("thickness") || SAMPLE.thickness);
  const tab = values.isOn("tabs")
    ? (values.number("tab-height") ?? 10 / scale)
    : 0;
  const skin = values.isOn("skin") ? (values.number("skin") ?? 0) : 0;
  const high = (/** @type {number} */ own) => Math.min(30, own * scale);
  return [
    box("gap", 0, 118, WIDTH, 42),
    box("plate", 30, 124, 200, 30),
    skin > 0 && box("band", 30, 154, 200, -Math.max(2, high(skin))),
    tab > 0 && box("tab", 112, 154, 36, -high(tab)),
  ];
}

/** @param {Values} values @returns {Sketch} */
function tabs(values) {
  const isRouter = values.process === "router";
  const width = values.isOn("tabs") ? values.number("tabs") : undefined;
  const usual = hasDepth(values.process) ? 4 : 1;
  const number = width
    ? Math.min(16, Math.round(values.number("tab-count") ?? usual))
    : 0;
  const high = isRouter ? 76 : 110;
  const outline = `M130 22h84v${high}h-168v${-high}z`;
  const round = 2 * (168 + high);
  const span = Math.min(round / number / 2, 2 + 4 * (width ?? 0));
  const held = path("tabs", outline);
  held.setAttribute("stroke-dasharray", `${span} ${round / number - span}`);
  held.setAttribute("stroke-dashoffset", String(span / 2));
  const tall = isRouter ? values.number("tab-height") : undefined;
  const skin = isRouter && values.isOn("skin") && values.number("skin");
  const words =
    width && number
      ? `${count(number, "tab")}, ${length(width)} wide`
      : "No tabs";
  return {
    shapes: [
      plate(),
      path("piece", outline),
      path("kerf", outline),
      number > 0 && held,
      ...(isRouter ? heldFromTheSide(values) : []),
    ],
    caption:
      words +
      (number && tall ? ` and ${length(tall)} high` : "") +
      (skin ? `. A skin of ${length(skin)}` : ""),
  };
}

/** @param {Values} values @returns {Sketch} */
function corners(values) {
  if (values.process === "router") {
    const hasBones = values.isOn("dog-bones");
    return {
      shapes: [
        box("piece", -2, -2, WIDTH + 4, HEIGHT + 4),
        path("plate", "M70 -2V90a26 26 0 0 0 26 26H262V-2z"),
        hasBones && disc("plate", 88.4, 97.6, 26),
        path("ghost", "M70 0V116H260"),
        hasBones ? disc("bit", 88.4, 97.6, 26) : disc("bit", 96, 90, 26),
      ],
      caption: hasBones
        ? "The bit reaches into each inside corner"
        : "Inside corners keep the bit's radius",
    };
  }
  const isKnife = values.process === "knife";
  const hasLoops = !isKnife && values.isOn("corner-loops");
  const past = isKnife
    ? (values.number("blade-offset") ?? values.number("overcut") ?? 0)
    : 0;
  const feed = isKnife ? 100 : (values.number("corner-feed") ?? 100);
  const turn = hasLoops
    ? "The cut loops round outside corners"
    : "The cut turns at the corner";
  return {
    shapes: [
      plate(),
      box("piece", -2, 74, 158, 90),
      path("cut", "M0 70H160V160"),
      feed < 100 && path("over", "M130 70h30v30"),
      hasLoops && path("lead", "M160 70h22a22 22 0 1 0 -22 -22v22"),
      past > 0 && path("lead", `M160 70h${Math.min(70, 10 * past)}`),
      arrow("cut", 40, 70, 30, 0),
    ],
    caption:
      past > 0
        ? `The knife runs ${length(past)} past the corner`
        : turn + (feed < 100 ? `, at ${feed}% of the feed` : ""),
  };
}

/** @param {Values} values @returns {Sketch | undefined} */
function holes(values) {
  const small = hasDepth(values.process) ? 0 : values.number("small-hole");
  const spot = values.isOn("spot") ? (values.number("spot") ?? 0) : 0;
  if (small === 0 && !spot) return;
  const scale = Math.min(3, 110 / Math.max(small ?? 0, spot));
  const radius = ((small ?? SAMPLE.hole) * scale) / 2;
  const x = spot ? 186 : 130;
  const sentences = [
    spot > 0 && `Under ${length(spot)}: only spotted`,
    small !== 0 &&
      `${small ? `Under ${length(small)}` : "Small ones"}: pierced at the centre`,
  ];
  return {
    shapes: [
      box("piece", -2, -2, WIDTH + 4, HEIGHT + 4),
      spot > 0 && disc("ghost", 66, 80, (spot * scale) / 2),
      spot > 0 && disc("pierce", 66, 80, 3),
      radius > 0 && disc("plate", x, 80, radius),
      radius > 0 && disc("cut", x, 80, radius),
      radius > 0 &&
        path("lead", `M${x} 80a${radius / 2} ${radius / 2} 0 0 0 ${radius} 0`),
      radius > 0 && disc("pierce", x, 80, 4),
    ],
    caption: sentences.filter(Boolean).join(". "),
  };
}

/** @param {Values} values @returns {Sketch | undefined} */
function passes(values) {
  if (!hasDepth(values.process)) return;
  const thickness = values.number("thickness");
  const step = values.number("pass-depth");
  // The last pass goes a little into the spoilboard.
  const through = (thickness ?? 0) + (values.process === "router" ? 0.2 : 0.05);
  const number =
    thickness && step ? Math.ceil(through / step - 1e-6) : undefined;
  const drawn = Math.min(40, number ?? 3);
  const finish = values.isOn("finish") && values.number("finish");
  const floors = Array.from({ length: drawn }, (_, i) =>
    path("lead", `M105 ${60 + (84 * (i + 1)) / drawn}h50`),
  );
  const words = number
    ? `${number} ${number === 1 ? "pass" : "passes"} through ${size(thickness)}`
    : `Depth of each: ${size(step)}`;
  return {
    shapes: [
      box("plate", -2, 60, 107, 84),
      box("piece", 155, 60, 107, 84),
      Boolean(finish) &&
        box("band", 155, 60, -Math.min(20, 2 + 10 * Number(finish)), 84),
      box("tool", 110, -2, 40, 56),
      ...floors,
    ],
    caption:
      words + (finish ? `, and one that takes the last ${length(finish)}` : ""),
  };
}

/** @param {Values} values @returns {Sketch} */
function table(values) {
  const ways = (
    values.isOn("swap-axes") ? "up,right" : values.word("axes")
  ).split(",");
  const travel = sidesOf(values.word("table"));
  const reach = /up|down/.test(ways[0]) ? travel?.toReversed() : travel;
  const sheet = values.all("sheet").map(sidesOf).find(Boolean) ??
    reach ?? [2500, 1250];
  const extent = sheet.map((side, i) => Math.max(side, reach?.[i] ?? 0));
  const scale = Math.min(180 / extent[0], 90 / extent[1]);
  const corner = values.word("origin");
  const inwards = [
    corner.includes("right") ? -1 : 1,
    corner.includes("upper") ? 1 : -1,
  ];
  const x = WIDTH / 2 - (inwards[0] * extent[0] * scale) / 2;
  const y = HEIGHT / 2 - (inwards[1] * extent[1] * scale) / 2;
  const fromOrigin = (
    /** @type {string} */ kind,
    /** @type {number[]} */ sides,
  ) =>
    box(
      kind,
      x,
      y,
      inwards[0] * sides[0] * scale,
      inwards[1] * sides[1] * scale,
    );
  const left = Math.min(x, x + inwards[0] * sheet[0] * scale);
  const bottom = Math.max(y, y + inwards[1] * sheet[1] * scale);
  const zones = values
    .all("keep-out")
    .map((text) =>
      withUnits(text.split(/[,x×]/i)).map((own) => lengthOf(own) * scale),
    )
    .filter((zone) => zone.length === 4 && zone.every(Number.isFinite));
  const axis = (/** @type {string} */ way, /** @type {number} */ i) => {
    const dx = Number(way === "right") - Number(way === "left");
    const dy = Number(way === "down") - Number(way === "up");
    return [
      arrow("lead", x, y, 22 * dx, 22 * dy),
      label(
        "XY"[i] ?? "",
        x + 20 * dx - 11 * inwards[0] * Math.abs(dy),
        y + 4 + 20 * dy - 12 * inwards[1] * Math.abs(dx),
      ),
    ];
  };
  return {
    shapes: [
      fromOrigin("plate", sheet),
      reach ? fromOrigin("ghost", reach) : false,
      ...zones.map(([across, up, wide, high]) =>
        box(
          "clamp",
          left + across,
          bottom - up,
          Math.max(3, wide),
          -Math.max(3, high),
        ),
      ),
      ...ways.flatMap(axis),
      disc("pierce", x, y, 4),
    ],
    caption: `X0 Y0 is at the ${corner.replace("-", " ")}, with ${zones.length ? count(zones.length, "clamp") : "no clamps"}`,
  };
}

/** By task. @type {Record<string, ((values: Values) => Sketch | undefined) | undefined>} */
export const SKETCHES = {
  spacing,
  speed,
  leads,
  tabs,
  corners,
  holes,
  passes,
  table,
};
