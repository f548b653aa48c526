// Prints a page, and finds what is cut off.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** In millimetres. */
export const PAPERS = { A4: [210, 297], Letter: [215.9, 279.4] };
const PIXELS_IN_A_MILLIMETRE = 96 / 25.4;

/** Runs in the page. Each text and picture must lie inside every cell, label and picture round it, and on the paper. */
function overruns(width) {
  const SLACK = 1;
  const faults = [];
  const check = (box, holder, what) => {
    if (box.left < -SLACK || box.right > width + SLACK)
      faults.push(`off the page: ${what}`);
    for (let own = holder; own !== document.body; own = own.parentElement) {
      const style = getComputedStyle(own);
      const isBound =
        own.matches("td, th, svg, section, .label, .text, .labels > div") ||
        style.overflow !== "visible";
      const bound = own.getBoundingClientRect();
      const beyond = Math.max(
        bound.left - box.left,
        box.right - bound.right,
        bound.top - box.top,
        box.bottom - bound.bottom,
      );
      if (isBound && beyond > SLACK)
        faults.push(`outside ${own.localName}.${own.classList}: ${what}`);
    }
  };
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode;
    const range = document.createRange();
    range.selectNode(text);
    for (const box of text.data.trim() ? range.getClientRects() : [])
      check(box, text.parentElement, text.data.trim().slice(0, 30));
  }
  for (const own of document.querySelectorAll("svg, table, .label")) {
    const box = own.getBoundingClientRect();
    if (box.width) check(box, own.parentElement, own.localName);
  }
  return [...new Set(faults)];
}

/** Runs in the page. The margin that it asks its printer for, in millimetres. */
function marginOf() {
  const rules = [...document.styleSheets].flatMap((own) => [...own.cssRules]);
  const page = rules.findLast((rule) => rule.cssText.startsWith("@page"));
  return parseFloat(page.style.marginLeft);
}

/**
 * Lays a page out for paper of a size in millimetres, and prints it. The PDF is kept if SCREENSHOTS names a folder.
 * @returns What is cut off, and the size of each printed page.
 */
export async function print(page, [width, height], name) {
  await page.emulateMedia({ media: "print" });
  const margin = await page.evaluate(marginOf);
  const room = Math.ceil((width - 2 * margin) * PIXELS_IN_A_MILLIMETRE);
  await page.setViewportSize({ width: room, height: 800 });
  const faults = await page.evaluate(overruns, room);
  const pdf = await page.pdf({
    width: `${width}mm`,
    height: `${height}mm`,
    preferCSSPageSize: true,
  });
  if (process.env.SCREENSHOTS && name) {
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    writeFileSync(join(process.env.SCREENSHOTS, `${name}.pdf`), pdf);
  }
  const boxes = pdf
    .toString("latin1")
    .matchAll(/MediaBox \[0 0 (\S+) (\S+)\]/g);
  const inMillimetres = (points) => (points * 25.4) / 72;
  const pages = [...boxes].map((box) => box.slice(1).map(inMillimetres));
  return { faults, pages };
}
