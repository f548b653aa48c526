// One drawing or rectangle of a job: its picture with any trouble ringed, and the ways to mend it.
import { button, fill, h, penOf } from "../../report/viewer/dom.js";
import { label } from "../../report/viewer/notes.js";
import {
  COLOURS,
  boxOf,
  drawPart,
  fillOf,
  paint,
  pathOf,
  traceOf,
} from "../../report/viewer/plate.js";
import { Stage } from "../../report/viewer/stage.js";
import { count, length } from "../../report/viewer/units.js";
import { worded } from "../../report/viewer/wording.js";
import { matter, remedyButtons, trouble } from "./messages.js";
import { choice, enter, field, lengthField, tick, valueOf } from "./forms.js";
import { put } from "./job.js";

/** @typedef {import("../../report/viewer/plate.js").Point} Point */
/**
 * @typedef {object} Look What `look.rs` writes.
 * @property {import("../../report/viewer/plate.js").Part[]} parts
 * @property {number[][]} drawn
 * @property {import("./messages.js").Span[] | null} units
 * @property {Record<string, string>} layers
 * @property {import("./messages.js").Diagnostic[]} notes
 * @property {import("./messages.js").Diagnostic | null} refusal
 */

const ROTATIONS = [
  ["", "as the job"],
  ["0,90,180,270", "quarter turns"],
  ["0,180", "along the grain"],
  ["0", "never"],
  ["free", "any angle"],
];
const UNITS = [
  ["", "as drawn"],
  ["mm", "millimetres"],
  ["in", "inches"],
  ["cm", "centimetres"],
  ["m", "metres"],
];
const ROLES = [["cut"], ["mark"], ["ignore", "leave out"]];
const UNDECIDED = ["", "choose…"];

/** Roles by layer. @param {string | string[] | Record<string, string>} [given] @returns {Record<string, string>} */
function rulesOf(given = {}) {
  if (typeof given !== "string" && !Array.isArray(given)) return given;
  return Object.fromEntries(
    [given].flat().map((rule) => rule.split(/=(?=[^=]*$)/)),
  );
}

/** @param {Look} look */
function boxAround({ parts, drawn }) {
  const outlines = parts.flatMap((part) => traceOf(part).points);
  return boxOf([
    ...outlines,
    ...drawn.flatMap(
      ([x0, y0, x1, y1]) =>
        /** @type {Point[]} */ ([
          [x0, y0],
          [x1, y1],
        ]),
    ),
  ]);
}

/** @param {CanvasRenderingContext2D} pen In millimetres. @param {Look} look @param {number} index @param {number} pixel */
function draw(pen, { parts, drawn, notes, refusal }, index, pixel) {
  const edges = pathOf(
    drawn.map(([x0, y0, x1, y1, bulge]) => [
      [x0, y0, bulge],
      [x1, y1, 0],
    ]),
    false,
  );
  paint(pen, edges, null, refusal ? COLOURS.ink : "#9aa5b1", pixel);
  parts.forEach((part, i) =>
    drawPart(pen, part, null, [fillOf(index + i), COLOURS.ink, pixel]),
  );
  /** @param {Point[]} spots @param {string} sign @param {string} colour @param {number} radius */
  const ring = (spots, sign, colour, radius) =>
    spots.forEach(([x, y], i) => {
      paint(
        pen,
        pathOf([
          [
            [x - radius * pixel, y, 1],
            [x + radius * pixel, y, 1],
          ],
        ]),
        null,
        colour,
        2 * pixel,
      );
      pen.save();
      pen.transform(pixel, 0, 0, -pixel, x, y);
      if (i < 12) label(pen, sign, radius + 4, -radius - 2);
      pen.restore();
    });
  notes.forEach((note, i) =>
    ring(note.place?.points ?? [], String(i + 1), COLOURS.lead, 7),
  );
  ring(refusal?.place?.points ?? [], "✕", COLOURS.fault, 12);
}

/** @param {string} name @param {Look} look @param {number} index */
function picture(name, look, index) {
  const [box, width, height] = [boxAround(look), 170, 150];
  const scale = Math.min(
    (width - 36) / (box[2] - box[0]),
    (height - 36) / (box[3] - box[1]),
  );
  const canvas = h("canvas", { width: 2 * width, height: 2 * height });
  penOf(canvas).setTransform(
    2 * scale,
    0,
    0,
    -2 * scale,
    width - (box[0] + box[2]) * scale,
    height + (box[1] + box[3]) * scale,
  );
  draw(penOf(canvas), look, index, 1 / scale);
  const enlarge = () => {
    const stage = new Stage();
    const dialog = h(
      "dialog",
      { class: "large", close: () => dialog.remove() },
      stage.element,
    );
    stage.onDraw = (pen) =>
      stage.layer(pen, "drawing", (own) => draw(own, look, index, stage.pixel));
    fill(
      stage.tools,
      button("Close", () => dialog.close(), { class: "primary" }),
      h("h2", {}, name),
    );
    document.body.append(dialog);
    dialog.showModal();
    stage.fit(box);
  };
  return h(
    "button",
    {
      class: "picture",
      "aria-label": `Enlarge ${name}`,
      disabled: !Number.isFinite(box[0]),
      click: enlarge,
    },
    canvas,
  );
}

/** @param {Look} look @param {import("./messages.js").Mender} mender */
function describe({ parts, units, notes, refusal }, mender) {
  const size = (/** @type {typeof parts[0]} */ part) => {
    const [x0, y0, x1, y1] = boxOf(traceOf(part).points);
    const more = [
      part.holes?.length && count(part.holes.length, "hole"),
      units && part.quantity > 1 && `drawn ${part.quantity} times`,
    ];
    return h(
      "p",
      {},
      [length(x1 - x0, y1 - y0), ...more].filter(Boolean).join(", "),
    );
  };
  const sizes = [
    ...parts.slice(0, 3).map(size),
    parts.length > 3 && h("p", {}, `and ${parts.length - 3} more`),
    units && h("small", {}, `Read in ${worded(units)}`),
  ];
  return {
    sizes,
    told: [
      refusal && trouble(refusal, mender),
      notes.length > 0 &&
        h(
          "ol",
          { class: "notes" },
          notes.map((note) =>
            h("li", {}, matter(note), remedyButtons(note, mender)),
          ),
        ),
    ],
  };
}

/**
 * @param {import("./job.js").Job} job
 * @param {number} index
 * @param {(size?: number) => void} onChange Is told the parts in one of it, or -1 if it is refused, whenever it is read.
 * @param {() => void} onRemove
 */
export function partCard(job, index, onChange, onRemove) {
  const own = () => job.parts[index];
  const name = own().name ?? own().file ?? "Rectangle";
  const [frame, sizes, told, layers] = [
    h("div", { class: "picture" }),
    h("div", {}, "Reading…"),
    h("div"),
    h("div", { class: "fields" }),
  ];
  const read = async () => {
    const asked = job.call("POST", "look", {
      ...job.document,
      part: [{ ...own(), quantity: 1 }],
    });
    /** @type {Look} */
    const look = await asked.catch((error) => ({
      parts: [],
      drawn: [],
      units: null,
      layers: {},
      notes: [],
      refusal: error,
    }));
    const described = describe(look, job.mender(index));
    fill(frame, picture(name, look, index));
    fill(sizes, described.sizes);
    fill(told, described.told);
    const rules = () => rulesOf(own().layer);
    const layer = (/** @type {string[]} */ [key, role]) =>
      choice(
        `Layer ${key}`,
        role,
        role ? ROLES : [UNDECIDED, ...ROLES],
        (text) => text && set("layer")({ ...rules(), [key]: text }),
      );
    const all = Object.entries({ ...look.layers, ...rules() });
    if (
      layers.childElementCount !== all.length ||
      all.some(([, role]) => !role)
    )
      fill(layers, all.map(layer));
    if (look.refusal && look.drawn.length) more.open = true;
    onChange(
      look.refusal
        ? -1
        : look.parts.reduce((all, part) => all + part.quantity, 0),
    );
  };
  const save = (/** @type {string} */ key, /** @type {unknown} */ value) =>
    job.change((document) => put(document.part[index], key, value));
  const set = (/** @type {string} */ key) => (/** @type {unknown} */ value) =>
    save(key, value).then(read);
  const setQuantity = (/** @type {string} */ text) =>
    save("quantity", /^\d{1,9}$/.test(text) ? Number(text) : text || 0).then(
      () => onChange(),
    );
  const quantity = field("Quantity", own().quantity ?? 1, setQuantity, {
    inputmode: "numeric",
  });
  const step = (/** @type {number} */ by) => () =>
    enter(quantity, Math.max(0, (parseInt(valueOf(quantity)) || 0) + by));
  const reading = own().file
    ? [
        choice("Units", own().units, UNITS, set("units")),
        field("Scale", own().scale, set("scale"), { placeholder: "1" }),
        lengthField("Join gaps up to", own().join, set("join")),
        choice(
          "Outermost line",
          own().frame,
          [
            ["", "by its looks"],
            ["yes", "is a frame"],
            ["no", "is a part"],
          ],
          set("frame"),
        ),
        tick("Skip open lines", own()["skip-open"], set("skip-open")),
        tick("Split at lines across", own().split, set("split")),
        tick("Flatten: all heights go through", own().flatten, set("flatten")),
      ]
    : [
        field("Name", own().name, set("name")),
        lengthField("Length", own().width, set("width")),
        lengthField("Width", own().height, set("height")),
      ];
  const nesting = [
    choice("May turn", own().rotations, ROTATIONS, set("rotations")),
    field("Priority", own().priority, set("priority"), {
      placeholder: "1 is first",
    }),
    field("Own material", own().material, set("material")),
    lengthField("Own thickness", own().thickness, set("thickness")),
    tick("Only fill spare room", own().filler, set("filler")),
  ];
  const title = own().file ? "Units, layers and more" : "Size and more";
  const more = h(
    "details",
    { open: !own().file && !own().name },
    h("summary", {}, title),
    h("div", { class: "fields" }, reading),
    layers,
    h("div", { class: "fields" }, nesting),
  );
  const remove = button(
    "Remove",
    () =>
      job.change((document) => document.part.splice(index, 1)).then(onRemove),
    { class: "plain" },
  );
  const counter = h(
    "div",
    { class: "row counter" },
    button("−", step(-1), { "aria-label": "One fewer" }),
    quantity,
    button("+", step(1), { "aria-label": "One more" }),
  );
  read();
  return h(
    "section",
    { class: "card", "aria-label": name },
    h(
      "div",
      { class: "part" },
      frame,
      h("div", {}, h("h2", {}, name), sizes, counter),
    ),
    told,
    more,
    remove,
  );
}
