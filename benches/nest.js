// Times dragging and zooming in the step Nest, on a sheet of 2,000 parts. The server checks the dragged ones all the while.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { onPage, openShop } from "../tests/browser/harness.js";
import { jobOf } from "../tests/browser/nests.js";
import { timeGesture, timeZooming } from "./frames.js";

const JOB = `format = 1
sheet = "3200x2000"
post = "grbl-laser"
kerf = 0.2
feed = 900
method = "best-fit"
time = 1
[[part]]
file = "lug.dxf"
quantity = 1200
[[part]]
file = "gusset.dxf"
scale = 0.25
quantity = 799
[[part]]
name = "plate"
width = 200
height = 200
`;

const shop = await openShop();
const sample = (name) => [name, readFileSync(`samples/${name}`, "utf8")];
const files = [["job.toml", JOB], sample("lug.dxf"), sample("gusset.dxf")];
const job = jobOf(shop, await shop.serve(), "crowd", files);
await job.search();
assert.equal(job.nest().sheets[0].placements.length, 2000);
const page = await shop.page(job.link);
await page
  .getByText(/^(No usable offcut|Offcut \d)/)
  .first()
  .waitFor();

/** Takes the plate round the sheet, and lets go of it over the footer, where nothing is changed. */
async function timeDragging(what) {
  const { placements } = job.nest().sheets[0];
  const { x, y, rotation } = placements.find((at) => at.part === "plate");
  const toMiddle = ((rotation + 45) * Math.PI) / 180;
  const middle = [x + 141 * Math.cos(toMiddle), y + 141 * Math.sin(toMiddle)];
  await page.mouse.move(...(await onPage(page, middle)));
  await page.mouse.down();
  const [left, top] = await onPage(page, [1600, 1000]);
  await timeGesture(page, what, (i) => ({
    type: "pointermove",
    pointerId: 1,
    clientX: left + 300 * Math.cos(i / 10),
    clientY: top + 100 * Math.sin(i / 10),
  }));
  await page.mouse.move(left, 760);
  await page.mouse.up();
}

await timeDragging("drag one part");
await page.getByRole("heading", { name: "plate" }).waitFor();
await page.keyboard.press("Control+a");
await timeDragging("drag all");
await page.keyboard.press("Escape");
await timeZooming(page, "zoom the sheet");
await shop.close();
if (shop.problems.length) throw new Error(shop.problems.join("\n"));
