// A drawing at full size, where a tap on a line gives that its own operation, and each part found has a tick.
import { button, fill, h, showDialog } from "../../../../report/viewer/dom.js";
import { label } from "../../../../report/viewer/notes.js";
import {
  COLOURS,
  boxOf,
  paint,
  traceOf,
} from "../../../../report/viewer/plate.js";
import { Stage } from "../../../../report/viewer/stage.js";
import { trouble } from "../../messages/messages.js";
import {
  boxAround,
  drawLook,
  drawRings,
  edgesOf,
  ringsOf,
} from "../../pictures/part_picture.js";
import { listed } from "../../server/job.js";
import { FoundParts } from "./found_parts.js";
import { operationRow } from "./line_rules.js";
import { setScale, trueLengthField } from "./reading_fields.js";
import { lineNear } from "./tapped_line.js";

/** @typedef {import("../../pictures/part_picture.js").Look} Look */
/**
 * @typedef {object} Drawing One row of a job.
 * @property {string} name
 * @property {number} index
 * @property {() => import("../../server/job.js").Table} own The row as it is now.
 * @property {(key: string) => (value: unknown) => Promise<Look>} set Gives the drawing as it is read then.
 */

/** In pixels: how near a tap must come to a line. */
const TAP_REACH = 14;

/** Writes each part's number at its corner. @param {CanvasRenderingContext2D} pen @param {Look["parts"]} parts @param {number} pixel */
function number(pen, parts, pixel) {
  parts.forEach((part, i) => {
    const [x0, , , y1] = boxOf(traceOf(part).points);
    pen.save();
    pen.transform(pixel, 0, 0, -pixel, x0, y1);
    label(pen, `Part ${i + 1}`, 22, -10);
    pen.restore();
  });
}

/** @param {Drawing} drawing @param {Look} look @param {number} [note] The index of the one to ring. */
export function enlarge({ name, index, own, set }, look, note) {
  const stage = new Stage();
  /** @type {ReturnType<typeof lineNear>} */
  let tapped = null;
  const change =
    (/** @type {string} */ key) => async (/** @type {unknown} */ value) => {
      look = await set(key)(value);
      found.show(look);
      stage.refresh();
    };
  const found = new FoundParts(index, own, change);
  const hint =
    "Tap a line to cut it, mark it or leave it out, or to give its true length";
  const chooser = h("div", { class: "row" }, look.drawn.length > 0 && hint);

  stage.onDraw = (pen) => {
    stage.layer(pen, "drawing", (layer) => {
      drawLook(layer, look, index, stage.pixel);
      drawRings(layer, ringsOf(look, note), stage.pixel);
      if (look.parts.length > 1) number(layer, look.parts, stage.pixel);
    });
    if (!tapped) return;
    const line = edgesOf([tapped.edge]);
    paint(stage.inWorld(pen), line, null, COLOURS.lead, 4 * stage.pixel);
  };
  stage.onTap = (point) => {
    tapped = lineNear(look.drawn, point, TAP_REACH * stage.pixel);
    stage.redraw();
    if (!tapped) return;
    const place = tapped.at.map((along) => `${along.toFixed(2)}mm`).join();
    const said = h("div", { role: "status" });
    const pick = async (/** @type {string} */ target) => {
      const others = listed(own().line).filter(
        (rule) => !rule.startsWith(`${place}=`),
      );
      await change("line")([...others, `${place}=${target}`]);
      fill(said, look.refusal ? trouble(look.refusal) : "✓ Saved");
    };
    const measure = async (/** @type {string} */ known) => {
      await setScale(change, known);
      tapped = null;
      fill(chooser, look.refusal ? trouble(look.refusal) : "✓ Scaled");
      stage.fit(boxAround(look));
      stage.refresh();
    };
    fill(
      chooser,
      operationRow("This line", "", look.operations, pick),
      trueLengthField(tapped.edge, look.scale, measure),
      said,
    );
  };

  const close = button("Close", () => dialog.close(), { class: "primary" });
  fill(stage.tools, close, h("h2", {}, name));
  found.show(look);
  const dialog = showDialog(
    { class: "large", "aria-label": name },
    h("div", { class: "enlarged" }, stage.element, found.element),
    chooser,
  );
  stage.fit(boxAround(look));
}
