// The main path in Firefox. FIREFOX names it if it is not on the path.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import puppeteer from "puppeteer-core";

import { findBrowser, openShop, routesOf } from "./harness.js";

test("in Firefox, drawings become a saved program through a move by hand and an undo", async (t) => {
  const shop = await openShop();
  t.after(() => shop.close());
  const address = await shop.serve();
  shop.run(..."machine add Table --profile qtplasmac --unit mm".split(" "));
  // Playwright drives only its own build of Firefox.
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox", "firefox-esr"]),
    defaultViewport: { width: 1366, height: 768 },
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": shop.folder,
    },
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 60_000));
  page.on("pageerror", (error) => shop.problems.push(String(error)));
  const see = (text) =>
    page.waitForFunction(
      (own) => document.body.innerText.includes(own),
      {},
      text,
    );
  const labelled = (label) =>
    page.waitForSelector(`::-p-xpath(//label[span="${label}"]/*[2])`);
  const goOn = () => page.locator("main .primary[data-key=n]").click();
  const shoot = (name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({
      path: join(process.env.SCREENSHOTS, `firefox-${name}.png`),
    });

  await page.goto(address);
  const picker = await page.waitForSelector('input[aria-label="Choose files"]');
  await picker.uploadFile(
    resolve("samples/flange.dxf"),
    resolve("samples/lug.dxf"),
  );
  await see("2 parts");
  await shoot("parts");
  await goOn();
  await (await labelled("Material")).select("mild-steel");
  await see("Material mild-steel");
  await (await labelled("Thickness (mm)")).type("3\n");
  await see("mild-steel 3 mm");
  await (await labelled("Search for")).select("3");
  await shoot("setup");
  await goOn();
  await see("Make programs");

  const routes = routesOf(address, "flange");
  const places = async () =>
    (await routes.read("/draft")).draft.nests[0].sheets[0].placements;
  const nested = await places();
  await page.keyboard.press("]");
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector(
    'button[title^="Undo: "]:not([title^="Undo: Nest"])',
  );
  assert.notDeepEqual(await places(), nested);
  await shoot("nest");
  await page.locator("button::-p-text(Undo)").click();
  await see("Undone");
  assert.deepEqual(await places(), nested);

  await see("Make programs");
  await goOn();
  await see("No faults");
  await shoot("dry-run");
  await goOn();
  await page.locator("a::-p-text(Save sheet-01.ngc)").click();
  const made = join(shop.folder, "config/jobs/flange/programs/sheet-01.ngc");
  const saved = join(shop.folder, "sheet-01.ngc");
  const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
  for (let tries = 0; tries < 600 && !read(saved); tries++) await sleep(50);
  assert.equal(read(saved), readFileSync(made, "utf8"));
  assert.deepEqual(shop.problems, []);
});
