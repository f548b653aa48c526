import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { frame, onPage, openShop, press, shoot, tap } from "./harness.js";

let shop;
before(async () => (shop = await openShop()));
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const open = (name, more) =>
  shop.page(pathToFileURL(join(shop.folder, name)).href, more);
const current = async (page) =>
  Number(await page.locator(".rows [aria-current] span").textContent());

function view(program, ...flags) {
  writeFileSync(join(shop.folder, "p.nc"), program.replaceAll("|", "\n"));
  shop.run("view", "p.nc", "--out", "p.html", ...flags);
  return open("p.html");
}

/** Red, green, blue and opacity at a point of the drawing. */
async function colourAt(page, [x, y]) {
  await frame(page);
  return page.locator("canvas[data-view]").evaluate(
    (canvas, [x, y]) => {
      const [left, bottom, scale] = canvas.dataset.view.split(",").map(Number);
      return [
        ...canvas
          .getContext("2d")
          .getImageData(left + x * scale, bottom - y * scale, 1, 1).data,
      ];
    },
    [x, y],
  );
}

const TWO_CUTS =
  "(</script><img src=x>)|g21 g90|g0x10y10|m3|g1x110f600|y70|m5|g0 x150 y40|m3|g2 i20|m5|m2|";

test("the picture, the listing and the clock follow each other", async () => {
  const page = await view(TWO_CUTS);
  await page.getByText("(</script><img src=x>)").waitFor();
  await page.getByText("g1x110f600").click();
  await page.getByText("X 110 · Y 10").waitFor();
  assert.match(await page.locator(".clock").textContent(), /^0:10 \/ 0:29$/);
  await tap(page, [190, 40]);
  assert.equal(await current(page), 10);
  for (const [key, line] of [
    ["ArrowLeft", 9],
    ["ArrowLeft", 4],
    ["ArrowDown", 5],
    ["ArrowRight", 9],
    ["ArrowUp", 8],
  ]) {
    await page.keyboard.press(key);
    assert.equal(await current(page), line);
  }
  await page.getByLabel("Speed").selectOption("20");
  await page.getByLabel("Time").fill("1");
  await page.keyboard.press(" ");
  await page.getByText("0:29 / 0:29").waitFor();
  await page.getByRole("button", { name: "Play" }).waitFor();
  assert.equal(await current(page), 10);

  await press(page, "Measure");
  await tap(page, [10.5, 10.5]);
  await tap(page, [109.5, 69.5]);
  await page.getByText("116.62 mm apart").waitFor();
  const [left] = await onPage(page, [10, 10]);
  await page.mouse.wheel(0, -300);
  assert.ok((await onPage(page, [10, 10]))[0] < left - 100);
});

test("the kerf has its true width, and it and the heat come with time", async () => {
  const page = await view(TWO_CUTS);
  await page.getByLabel("Kerf").fill("4");
  await page.getByLabel("Time").fill("5");
  const opacities = [];
  for (const point of [
    [30, 11.7],
    [30, 12.4],
    [90, 11.7],
  ])
    opacities.push((await colourAt(page, point))[3]);
  assert.deepEqual(opacities, [255, 0, 56]);
  await press(page, "Heat");
  assert.ok((await colourAt(page, [40, 16]))[3] > 100);
  assert.ok((await colourAt(page, [115, 50]))[3] < 10);
  await page.getByLabel("Time").fill("16");
  assert.ok((await colourAt(page, [115, 50]))[3] > 100);
});

test("faults are listed by line, and each leads to its place", async () => {
  const page = await view(
    "G0 X10 Y10|M3|G1 X50 F900|G0 Y30|G2 X90 I15|G93|G1 X130|M5|M2|",
    "--table",
    "100x100",
  );
  const listed = await page.locator(".findings .fault").allTextContents();
  assert.deepEqual(
    listed.map((text) =>
      /^Line (\d).*?(torch on|radius|not simulated|past the)/
        .exec(text)
        .slice(1)
        .join(" "),
    ),
    ["4 torch on", "5 radius", "6 not simulated", "7 past the"],
  );
  await page.getByRole("button", { name: "Line 7" }).click();
  assert.equal(await current(page), 7);
  await page.getByText("X 130 · Y 30").waitFor();
  assert.ok(
    await page.getByRole("button", { name: "Save torch-off run" }).isDisabled(),
  );
  await shoot(page, "faults");
  await (await view("")).getByText("makes no move").waitFor();
});

test("the page beside a cut shows its sheet, and saves a torch-off run", async () => {
  shop.run(
    "cut",
    resolve("samples/job.csv"),
    ..."--sheet 1400x800 --post linuxcnc --material mild-steel --thickness 3 --effort 0.5 --out out".split(
      " ",
    ),
  );
  const page = await open("out/sheet-01.html", { hasTouch: true });
  await page.getByText(/^Contour \d+\.\d+ /).waitFor();
  assert.deepEqual(await colourAt(page, [1390, 400]), [255, 255, 255, 255]);
  await shoot(page, "viewer");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Save torch-off run" }).tap(),
  ]);
  assert.equal(download.suggestedFilename(), "sheet-01-torch-off.ngc");
  assert.doesNotMatch(
    readFileSync(await download.path(), "utf8"),
    /^M3|^G38|Z\d/m,
  );
  for (let i = 0; i < 4; i++) await page.keyboard.press("+");
  await shoot(page, "zoomed");
});

test("a slow picture is stretched while it is zoomed, and is true again at rest", async () => {
  const steps = Array.from({ length: 100 }, (_, i) => `g1x${11 + i}`);
  const page = await view(
    `g21 g90 f600|g0x10y10|m3|${steps.join("|")}|y70|m5|m2|`,
  );
  await page.getByLabel("Kerf").fill("0.4");
  const [x, y] = await onPage(page, [60, 10]);
  const wasRough = await page.evaluate(
    async ([clientX, clientY]) => {
      // By this clock every picture is slow.
      let time = 0;
      performance.now = () => (time += 1000);
      const canvas = document.querySelector("canvas");
      for (const deltaY of [-1, -1500]) {
        canvas.dispatchEvent(
          new WheelEvent("wheel", { deltaY, clientX, clientY }),
        );
        await new Promise(requestAnimationFrame);
      }
      return canvas.hasAttribute("data-rough");
    },
    [x, y],
  );
  assert.ok(wasRough);
  await page.locator("canvas[data-view]:not([data-rough])").waitFor();
  const opacities = [];
  for (const point of [
    [58.5, 10.18],
    [61.5, 10.18],
    [61.5, 10.22],
  ])
    opacities.push((await colourAt(page, point))[3]);
  assert.deepEqual(opacities, [255, 255, 0]);
});
