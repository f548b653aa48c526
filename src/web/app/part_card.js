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
import { ownOrderFields, whose } from "./order_card.js";
import { choice, enter, field, lengthField, tick, valueOf } from "./forms.js";
import { listed, put } from "./job.js";
import {
  lineNear,
  operationRow,
  rememberButton,
  ruleRows,
} from "./line_rules.js";
import { bandFields, drawPanelMarks } from "./panels.js";
import {
  quantityRows,
  readingFields,
  setScale,
  trueLengthField,
} from "./reading_fields.js";
import { shapeFields } from "./shapes.js";

/** @typedef {import("../../report/viewer/plate.js").Point} Point */
/**
 * @typedef {object} Look What `look.rs` writes.
 * @property {import("../../report/viewer/plate.js").Part[]} parts
 * @property {number[][]} drawn
 * @property {import("./messages.js").Span[] | null} units
 * @property {number} scale
 * @property {Record<string, string>} layers
 * @property {Record<string, string>} colours
 * @property {Record<string, string>} operations The kind of each that has a name.
 * @property {import("./messages.js").Diagnostic[]} notes
 * @property {import("./messages.js").Diagnostic | null} refusal
 */

/**
 * @typedef {object} Taps What can be said of a line that is tapped. Each gives the drawing as it is read then.
 * @property {(rule: string) => Promise<Look>} pick Its operation.
 * @property {(known: string) => Promise<Look>} measure Its true length.
 */

const ROTATIONS = [
  ["", "as the job"],
  ["0,90,180,270", "quarter turns"],
  ["0,180", "along the grain"],
  ["0", "never"],
  ["free", "any angle"],
];
const LEADS = [["", "as the job"], ["auto"], ["line"], ["arc"], ["none"]];
/** In pixels: how near a tap must come to a line. */
const TAP_REACH = 14;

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

/** @param {number[][]} drawn */
function edgesOf(drawn) {
  return pathOf(
    drawn.map(([x0, y0, x1, y1, bulge]) => [
      [x0, y0, bulge],
      [x1, y1, 0],
    ]),
    false,
  );
}

/** @param {CanvasRenderingContext2D} pen In millimetres. @param {Look} look @param {number} index @param {number} pixel */
function draw(pen, { parts, drawn, notes, refusal }, index, pixel) {
  paint(pen, edgesOf(drawn), null, refusal ? COLOURS.ink : "#9aa5b1", pixel);
  parts.forEach((part, i) => {
    if (part.quantity > 0)
      drawPart(pen, part, null, [fillOf(index + i), COLOURS.ink, pixel]);
    drawPanelMarks(pen, part, pixel);
  });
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

/** Writes each part's number at its corner. @param {CanvasRenderingContext2D} pen @param {Look["parts"]} parts @param {number} pixel */
function number(pen, parts, pixel) {
  parts.forEach((part, i) => {
    const [x0, , , y1] = boxOf(traceOf(part).points);
    pen.save();
    pen.transform(pixel, 0, 0, -pixel, x0, y1);
    label(pen, `Part ${i + 1}`, 4, 16);
    pen.restore();
  });
}

/**
 * The drawing at full size, where a tap on a line gives that its own operation.
 * @param {string} name
 * @param {Look} first
 * @param {number} index
 * @param {Taps} taps
 */
function enlarge(name, first, index, taps) {
  const stage = new Stage();
  const chooser = h(
    "div",
    { class: "row" },
    first.drawn.length > 0 &&
      "Tap a line to give it its own operation, or its true length",
  );
  const dialog = h(
    "dialog",
    { class: "large", close: () => dialog.remove() },
    stage.element,
    chooser,
  );
  let look = first;
  /** @type {ReturnType<typeof lineNear>} */
  let tapped = null;
  stage.onDraw = (pen) => {
    stage.layer(pen, "drawing", (own) => {
      draw(own, look, index, stage.pixel);
      if (look.parts.length > 1) number(own, look.parts, stage.pixel);
    });
    if (tapped)
      paint(
        stage.inWorld(pen),
        edgesOf([tapped.edge]),
        null,
        COLOURS.lead,
        4 * stage.pixel,
      );
  };
  stage.onTap = (point) => {
    tapped = lineNear(look.drawn, point, TAP_REACH * stage.pixel);
    stage.redraw();
    if (!tapped) return;
    const place = tapped.at.map((own) => `${own.toFixed(2)}mm`).join();
    const pick = async (/** @type {string} */ target) => {
      look = await taps.pick(`${place}=${target}`);
      fill(said, look.refusal ? trouble(look.refusal) : "✓ Saved");
      stage.refresh();
    };
    const measure = async (/** @type {string} */ known) => {
      look = await taps.measure(known);
      tapped = null;
      fill(chooser, look.refusal ? trouble(look.refusal) : "✓ Scaled");
      stage.fit(boxAround(look));
      stage.refresh();
    };
    const said = h("div", { role: "status" });
    fill(
      chooser,
      operationRow("This line", "", look.operations, pick),
      trueLengthField(tapped.edge, look.scale, measure),
      said,
    );
  };
  fill(
    stage.tools,
    button("Close", () => dialog.close(), { class: "primary" }),
    h("h2", {}, name),
  );
  document.body.append(dialog);
  dialog.showModal();
  stage.fit(boxAround(look));
}

/** @param {string} name @param {Look} look @param {number} index @param {Taps} taps */
function picture(name, look, index, taps) {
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
  return h(
    "button",
    {
      class: "picture",
      "aria-label": `Enlarge ${name}`,
      disabled: !Number.isFinite(box[0]),
      click: () => enlarge(name, look, index, taps),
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
      part.pockets?.length && count(part.pockets.length, "pocket"),
      part.fills?.length && count(part.fills.length, "fill"),
      part.bands && `as cut, for ${count(part.bands.length, "edge band")}`,
      units && part.quantity > 1 && `${part.quantity} times`,
      part.quantity === 0 && "left out",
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
  const name = own().name ?? own().file ?? own().shape ?? "Rectangle";
  const [frame, sizes, told, layers] = [
    h("div", { class: "picture" }),
    h("div", {}, "Reading…"),
    h("div"),
    h("div", { class: "fields" }),
  ];
  const actions = h("div", { class: "row" });
  const eachRows = h("div", { class: "fields" });
  const each = h(
    "details",
    { hidden: true },
    h("summary", {}, "Its parts, one by one"),
    eachRows,
  );
  /** What the rows of layers and colours show. */
  let shownRules = "";
  /** @returns {Promise<Look>} */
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
      scale: 1,
      layers: {},
      colours: {},
      operations: {},
      notes: [],
      refusal: error,
    }));
    const described = describe(look, job.mender(index));
    fill(frame, picture(name, look, index, taps));
    fill(sizes, whose(own()) && h("p", {}, whose(own())), described.sizes);
    fill(told, described.told);
    const rows = quantityRows(look, own, set);
    each.hidden = !rows;
    fill(eachRows, rows);
    const rules = JSON.stringify([look.layers, look.colours]);
    if (rules !== shownRules) {
      const focused =
        document.activeElement?.closest(".field")?.firstChild?.textContent;
      const hadFocus = layers.contains(document.activeElement);
      fill(layers, ruleRows(look, own, set));
      const again = [...layers.children].find(
        (row) => hadFocus && row.firstChild?.textContent === focused,
      );
      /** @type {HTMLElement | null | undefined} */ (
        again?.querySelector("select, input")
      )?.focus();
    }
    shownRules = rules;
    const picked = listed(own().line).length;
    fill(
      actions,
      rememberButton(job, own),
      picked > 0 &&
        button(`Forget ${count(picked, "tapped line")}`, () =>
          set("line")(undefined),
        ),
    );
    if (look.refusal && look.drawn.length) more.open = true;
    onChange(
      look.refusal
        ? -1
        : look.parts.reduce((all, part) => all + part.quantity, 0),
    );
    return look;
  };
  const save = (/** @type {string} */ key, /** @type {unknown} */ value) =>
    job.change((document) => put(document.part[index], key, value));
  const set = (/** @type {string} */ key) => (/** @type {unknown} */ value) =>
    save(key, value).then(read);
  /** @type {Taps} */
  const taps = {
    pick: (rule) => set("line")([...listed(own().line), rule]),
    measure: (known) => setScale(set, known).then(read),
  };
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
    ? readingFields(own(), set)
    : own().shape
      ? shapeFields(job, own, set)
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
  const asJob = { placeholder: "as the job" };
  const cutting = [
    lengthField("Own kerf", own().kerf, set("kerf"), asJob),
    lengthField("Own tabs", own().tabs, set("tabs"), {
      placeholder: "a width, or no",
    }),
    field("Own number of tabs", own()["tab-count"], set("tab-count"), asJob),
    choice("Own leads", own().lead, LEADS, set("lead")),
    lengthField(
      "Own lead length",
      own()["lead-length"],
      set("lead-length"),
      asJob,
    ),
  ];
  const title = own().file ? "Units, layers and more" : "Size and more";
  const more = h(
    "details",
    { open: !own().file && !own().name },
    h("summary", {}, title),
    h("div", { class: "fields" }, reading),
    !own().file && !own().shape && bandFields(own(), set),
    layers,
    actions,
    h("div", { class: "fields" }, ownOrderFields(own(), set)),
    h("div", { class: "fields" }, nesting),
    h("div", { class: "fields" }, cutting),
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
    each,
    more,
    remove,
  );
}
