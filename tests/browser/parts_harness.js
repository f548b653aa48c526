// What the tests of the step Parts have in common.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const SIZES = "name,length,width,quantity\n";

export function sample(name) {
  return readFileSync(join("samples", name), "utf8");
}

/** A DXF in millimetres. Each edge is from x and y, to x and y, and may name its layer. */
export function drawing(edges, { hasUnit = true } = {}) {
  const line = ([x0, y0, x1, y1, layer = 0]) =>
    `0\nLINE\n8\n${layer}\n10\n${x0}\n20\n${y0}\n11\n${x1}\n21\n${y1}\n`;
  const header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n";
  const entities = `0\nSECTION\n2\nENTITIES\n${edges.map(line).join("")}0\nENDSEC\n`;
  return `${hasUnit ? header : ""}${entities}0\nEOF\n`;
}

/** The edges of a rectangle, of which the last may stop short. */
export function box(x, y, width, height, { layer, gap = 0 } = {}) {
  return [
    [x, y, x + width, y, layer],
    [x + width, y, x + width, y + height, layer],
    [x + width, y + height, x, y + height, layer],
    [x, y + height, x, y + gap, layer],
  ];
}

/** Chooses files, each a name and a text, on the front page or in the step Parts. */
export async function choose(page, files) {
  const asFile = ([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  });
  await Promise.all([
    page.waitForResponse(/\/drop\?/),
    page.getByLabel("Choose files").setInputFiles(files.map(asFile)),
  ]);
}

export async function startJob(page, address, name, files) {
  await page.goto(`${address}#/`);
  await page.getByLabel("Name of the job").fill(name);
  await choose(page, files);
  await page
    .locator("footer")
    .getByText(/^\d+ parts?$/)
    .waitFor();
}

export function total(page, words) {
  return page.locator("footer").getByText(words, { exact: true }).waitFor();
}

export function region(page, name) {
  return page.getByRole("region", { name, exact: true });
}

export function cell(page, title, part) {
  return page.getByLabel(`${title} of ${part}`, { exact: true });
}

/** As if it came from the clipboard, to whatever has the focus. */
export function paste(page, text) {
  return page.evaluate((text) => {
    const event = new Event("paste", { bubbles: true, cancelable: true });
    event.clipboardData = { getData: () => text };
    document.activeElement.dispatchEvent(event);
  }, text);
}

export async function undo(page, step) {
  await page.getByRole("button", { name: /^Undo/ }).click();
  await page.getByText(`Undone: ${step}`).waitFor();
}
