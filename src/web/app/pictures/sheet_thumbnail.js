// Small still pictures of a sheet, and of a few parts.
import { h, penOf } from "../../../report/viewer/dom.js";
import {
  COLOURS,
  boxOf,
  drawPart,
  drawSheet,
  fillOf,
  traceOf,
} from "../../../report/viewer/plate.js";

/** In pixels. */
const BORDER = 3;

/**
 * @param {import("../../../report/viewer/plate.js").Sheet} sheet
 * @param {import("../../../report/viewer/plate.js").Part[]} parts
 * @param {[width: number, height: number]} most In pixels.
 * @param {string} label
 */
export function sheetThumbnail(sheet, parts, [mostWidth, mostHeight], label) {
  const scale = Math.min(
    (mostWidth - 2 * BORDER) / sheet.width,
    (mostHeight - 2 * BORDER) / sheet.height,
  );
  const canvas = h("canvas", {
    role: "img",
    "aria-label": label,
    width: Math.ceil(sheet.width * scale) + 2 * BORDER,
    height: Math.ceil(sheet.height * scale) + 2 * BORDER,
  });
  const pen = penOf(canvas);
  pen.transform(scale, 0, 0, -scale, BORDER, canvas.height - BORDER);
  drawSheet(pen, sheet, parts, 1 / scale);
  return canvas;
}

/**
 * Side by side, each as large as its share allows.
 * @param {import("../../../report/viewer/plate.js").Part[]} parts
 * @param {[width: number, height: number]} size In pixels.
 * @param {number} [first] The place of the first among a nest's parts, which gives it its colour.
 */
export function partsThumbnail(parts, [width, height], first = 0) {
  const canvas = h("canvas", { width, height });
  const pen = penOf(canvas);
  const share = width / parts.length;
  parts.forEach((part, i) => {
    const [x0, y0, x1, y1] = boxOf(traceOf(part).points);
    const scale = Math.min(
      (share - 2 * BORDER) / (x1 - x0),
      (height - 2 * BORDER) / (y1 - y0),
    );
    pen.setTransform(scale, 0, 0, -scale, (i + 0.5) * share, height / 2);
    pen.translate(-(x0 + x1) / 2, -(y0 + y1) / 2);
    drawPart(pen, part, null, [fillOf(first + i), COLOURS.ink, 1 / scale]);
  });
  return canvas;
}
