// A small still picture of a sheet.
import { h, penOf } from "../../report/viewer/dom.js";
import { drawSheet } from "../../report/viewer/plate.js";

/** In pixels. */
const BORDER = 3;

/**
 * @param {import("../../report/viewer/plate.js").Sheet} sheet
 * @param {import("../../report/viewer/plate.js").Part[]} parts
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
