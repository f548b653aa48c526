// Parts that have no drawing, and are given by a few sizes: a form with a live picture.
import {
  button,
  fill,
  h,
  penOf,
  showDialog,
} from "../../../report/viewer/dom.js";
import {
  COLOURS,
  boxOf,
  drawPart,
  fillOf,
  traceOf,
} from "../../../report/viewer/plate.js";
import { INCH, count, length, units } from "../../../report/viewer/units.js";
import {
  action,
  choice,
  field,
  lengthField,
  valueOf,
} from "../fields/forms.js";
import { stored } from "../fields/sizes.js";
import { notes, trouble } from "../messages/messages.js";
import { call } from "../server/api.js";

/** @typedef {import("../server/job.js").Job} Job */
/** @typedef {import("../../../report/viewer/plate.js").Part} Part */
/** @typedef {{key: string, label: string, measure: string, is_needed: boolean, sample: string}} Field */
/** @typedef {{name: string, label: string, fields: Field[]}} Kind What `kinds.rs` holds. */
/** @typedef {{kind: string, values: Record<string, string>}} Shape Its lengths are in millimetres. */

/** In pixels of the canvas. */
const PICTURE = { width: 840, height: 620, border: 40 };
/** In milliseconds: a pause in typing this long draws the picture again. */
const PAUSE = 150;
/** A form in inches starts with round numbers too. */
const INCH_FOR_SAMPLES = INCH / 25;

/**
 * The fields of a part's card.
 * @param {Job} job
 * @param {() => import("../server/job.js").Table} own
 * @param {(key: string) => (value: unknown) => Promise<unknown>} set
 */
export function shapeFields(job, own, set) {
  const change = () => askForShape(job, own().shape, set("shape"));
  return [
    field("Name", own().name, set("name")),
    h("div", { class: "field box" }, button("Change the shape", change)),
  ];
}

/** @param {Field} about @param {string} value */
function fieldFor({ label, measure }, value) {
  if (measure === "length") return lengthField(label, value);
  const inputmode = measure === "words" ? "text" : "decimal";
  const title = measure === "degrees" ? `${label} (°)` : label;
  return field(title, value, undefined, { inputmode });
}

/** @param {Field} about */
function sampleOf({ measure, sample }) {
  const isScaled = sample && measure === "length" && units.inches;
  return isScaled ? (Number(sample) * INCH_FOR_SAMPLES).toFixed(3) : sample;
}

/** As a job file has it. Each length names its unit. @param {Field} about @param {string} typed */
function pairOf({ key, measure }, typed) {
  if (measure === "words") return `${key}="${typed.replaceAll('"', '""')}"`;
  if (measure !== "length") return `${key}=${typed}`;
  return `${key}=${stored(typed).replace(/[\d.]$/, "$&mm")}`;
}

/** @param {HTMLCanvasElement} canvas @param {Part[]} parts @returns {string} Their size. */
function drawAll(canvas, parts) {
  const { width, height, border } = PICTURE;
  const [x0, y0, x1, y1] = boxOf(parts.flatMap((part) => traceOf(part).points));
  const scale = Math.min(
    (width - 2 * border) / (x1 - x0),
    (height - 2 * border) / (y1 - y0),
  );
  const pen = penOf(canvas);
  pen.resetTransform();
  pen.clearRect(0, 0, width, height);
  pen.translate(width / 2, height / 2);
  pen.scale(scale, -scale);
  pen.translate(-(x0 + x1) / 2, -(y0 + y1) / 2);
  for (const part of parts)
    drawPart(pen, part, null, [fillOf(0), COLOURS.ink, 2 / scale]);
  const holes = parts.flatMap((part) => part.holes ?? []).length;
  return `${length(x1 - x0, y1 - y0)}, ${count(holes, "hole")}`;
}

/**
 * @param {Job} job
 * @param {string | undefined} earlier The shape that is to be changed.
 * @param {(shape: string) => Promise<unknown>} take
 * @param {() => void} [after] Once it is taken, and the form has closed.
 */
export async function askForShape(job, earlier, take, after) {
  const query = new URLSearchParams(earlier ? { shape: earlier } : {});
  /** @type {{kinds: Kind[], shape: Shape | null}} */
  const { kinds, shape } = await call("GET", `shapes?${query}`);
  const canvas = h("canvas", {
    width: PICTURE.width,
    height: PICTURE.height,
    role: "img",
    "aria-label": "The shape",
  });
  const form = h("div", { class: "fields", input: () => later() });
  const said = h("div", { role: "status" });
  /** Gives the shape as the form has it now. */
  let described = () => "";
  let timer = 0;

  const look = async () => {
    const asked = described();
    const part = [{ shape: asked, quantity: 1 }];
    const found = await job
      .call("POST", "look", { ...job.document, "skip-bad": false, part })
      .catch((refusal) => ({ refusal }));
    if (asked !== described()) return;
    const { parts, refusal } = found;
    canvas.classList.toggle("stale", Boolean(refusal));
    confirm.disabled = Boolean(refusal);
    if (refusal) fill(said, trouble(refusal));
    else fill(said, h("p", {}, drawAll(canvas, parts)), notes(found.notes));
  };
  const later = () => {
    clearTimeout(timer);
    confirm.disabled = true;
    timer = setTimeout(look, PAUSE);
  };
  /** @param {string} name @param {Record<string, string>} [values] */
  const show = (name, values) => {
    const kind = kinds.find((own) => own.name === name) ?? kinds[0];
    const fields = kind.fields.map((about) =>
      fieldFor(about, values ? (values[about.key] ?? "") : sampleOf(about)),
    );
    described = () => {
      const typed = fields.map(valueOf);
      const pairs = kind.fields.map(
        (about, i) => typed[i] && pairOf(about, typed[i]),
      );
      return [kind.name, ...pairs.filter(Boolean)].join(" ");
    };
    fill(form, fields);
    later();
  };
  const accept = () =>
    take(described()).then(
      () => {
        dialog.close();
        after?.();
      },
      (error) => fill(said, trouble(error)),
    );
  const confirm = action(earlier ? "Change it" : "Add it", accept, {
    class: "primary",
  });
  const first = shape?.kind ?? kinds[0].name;
  const names = kinds.map(({ name, label }) => [name, label]);
  show(first, shape?.values);
  const dialog = showDialog(
    { class: "form broad" },
    choice("Shape", first, names, (name) => show(name)),
    h("div", { class: "shape" }, form, h("div", {}, canvas, said)),
    h(
      "div",
      { class: "row" },
      confirm,
      button("Cancel", () => dialog.close()),
    ),
  );
}
