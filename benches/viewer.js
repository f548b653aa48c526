// Times `check`, opening the viewer, scrubbing and zooming, on a program of 500,000 lines.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { frame, openShop, shoot } from "../tests/browser/harness.js";
import { timeZooming } from "./frames.js";

/** 5,000 gears on a 3000 x 1500 sheet, of 96 lines and arcs each, cut in a scattered order. */
function program() {
  const lines = ["G21 G90 F3000"];
  for (let i = 0; i < 5000; i++) {
    const cell = Math.floor(i / 50) * 50 + ((i * 7) % 50);
    const [x, y] = [15 + 30 * Math.floor(cell / 50), 15 + 30 * (cell % 50)];
    /** @param {number} step @param {number} radius */
    const at = (step, radius) =>
      `X${(x + radius * Math.cos((step * Math.PI) / 48)).toFixed(3)} Y${(y + radius * Math.sin((step * Math.PI) / 48)).toFixed(3)}`;
    lines.push(`G0 ${at(0, 14)}`, "M3", `G1 ${at(0, 12)}`);
    for (let step = 1; step <= 96; step++)
      lines.push(
        `${step % 2 ? "G3 R12" : "G1"} ${at(step % 96, step % 4 < 2 ? 12 : 10.5)}`,
      );
    lines.push("M5");
  }
  return [...lines, "M2", ""].join("\n");
}

/** @param {string} what @param {() => unknown} work */
async function time(what, work) {
  const start = performance.now();
  await work();
  console.log(`${what}: ${((performance.now() - start) / 1000).toFixed(2)} s`);
}

const shop = await openShop();
writeFileSync(join(shop.folder, "long.ngc"), program());
await time("check", () => shop.run("check", "long.ngc"));
await time("view", () => shop.run("view", "long.ngc", "--out", "long.html"));
const page = await shop.page("about:blank");
await time("open", async () => {
  await page.goto(pathToFileURL(join(shop.folder, "long.html")).href);
  await page.locator("canvas[data-view]").waitFor();
  await frame(page);
});
for (const what of ["scrub", "scrub with heat"]) {
  const rate = await page.evaluate(async (what) => {
    const slider = document.querySelector("input[type=range]");
    const frames = 120;
    if (what !== "scrub") document.querySelector("button[data-key=h]").click();
    const start = performance.now();
    for (let i = 1; i <= frames; i++) {
      slider.value = String((slider.max * ((i * 37) % 101)) / 101);
      slider.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
    }
    return (1000 * frames) / (performance.now() - start);
  }, what);
  console.log(`${what}: ${rate.toFixed(0)} frames a second`);
  await shoot(page, what);
}
await page.keyboard.press("h");
await timeZooming(page, "zoom");
await shop.close();
if (shop.problems.length) throw new Error(shop.problems.join("\n"));
