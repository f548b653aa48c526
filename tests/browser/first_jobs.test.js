// The manual's four first jobs, step by step as its pages tell them. `npm run pictures` saves their screenshots there.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import axe from "axe-core";

import { enter, openShop, press, shoot } from "./harness.js";

/** The pictures show a search of the usual length. The test alone needs no good nest. */
const SEARCH = process.env.SCREENSHOTS ? "10 seconds" : "3 seconds";

/** The first run of kerfline, in a shop of its own. */
async function firstRun(t, profile) {
  const shop = await openShop();
  t.after(() => shop.close());
  t.after(() => assert.deepEqual(shop.problems, []));
  const page = await shop.page(await shop.serve());
  await page.getByLabel("Which machine").selectOption(profile);
  return page;
}

async function openSample(page, title) {
  await press(page, "Set it up");
  await page.getByText("First, your machine").waitFor({ state: "hidden" });
  await press(page, title);
}

/** Does something, and waits until it is saved. */
async function saving(page, act) {
  await Promise.all([
    page.waitForResponse((response) => response.request().method() === "PUT"),
    act(),
  ]);
  await page.getByText("✓ Saved").waitFor();
}

function type(page, field, text) {
  return saving(page, () => enter(field, text));
}

function choose(page, field, value) {
  return saving(page, () => field.selectOption(value));
}

async function chooseMaterial(page, material, thickness) {
  const field = page.getByRole("combobox", { name: "Material", exact: true });
  await choose(page, field, material);
  await type(page, page.getByLabel("Thickness (mm)"), thickness);
}

async function typeSheet(page, length, width) {
  const sheets = page.locator(".sheets");
  await sheets.getByLabel("Length").fill(length);
  await type(page, sheets.getByLabel("Width"), width);
}

function nestButton(page) {
  return page.locator("footer").getByRole("button", { name: "Nest" });
}

/** Shows step 2, once the job has been checked and can be nested. */
async function shootSetup(page, name) {
  await nestButton(page).click({ trial: true });
  await page.mouse.move(0, 0);
  await shoot(page, name);
}

/** From step 2 to the finished nest. */
async function nest(page) {
  await page.getByLabel("Search for").selectOption({ label: SEARCH });
  await nestButton(page).click();
  await page.getByRole("button", { name: /^Make / }).waitFor();
}

/** Plays the dry run to a share of its length. */
async function dryRun(page, share) {
  await page.getByRole("button", { name: /^Make / }).click();
  await page.getByText("No faults").waitFor();
  const slider = page.getByRole("slider").first();
  const { width, height } = await slider.boundingBox();
  await slider.click({ position: { x: share * width, y: height / 2 } });
}

function scrollTo(card) {
  return card.evaluate((own) => own.scrollIntoView({ block: "center" }));
}

async function saved(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText(`Save ${name}`).first().click(),
  ]);
  return readFile(await download.path(), "utf8");
}

test("a first plasma job", async (t) => {
  const page = await firstRun(t, "qtplasmac");
  await shoot(page, "plasma-machine");
  await openSample(page, "Try the sample");
  await page.getByText("77 parts").waitFor();
  await page.locator("[role=grid] canvas").first().waitFor();
  await shoot(page, "plasma-parts");

  await press(page, "Next: machine and stock");
  await chooseMaterial(page, "mild-steel", "3");
  await typeSheet(page, "1250", "750");
  await page.getByText("3960 mm/min").first().waitFor();
  await shootSetup(page, "plasma-stock");

  await nest(page);
  await shoot(page, "plasma-nest");
  await dryRun(page, 0.6);
  await shoot(page, "plasma-dry-run");

  await press(page, "Cut");
  assert.match(await saved(page, "sheet-01.ngc"), /M3 \$0/);
  await shoot(page, "plasma-cut");

  await press(page, "Dry run");
  await press(page, "Edit the toolpath");
  await press(page, "Tabs");
  const flange = page.getByRole("option", { name: /flange/ }).first();
  await page
    .getByRole("combobox", { name: "Piece" })
    .selectOption({ label: await flange.textContent() });
  await press(page, "Add a tab");
  await page.getByText("Tab 1 of 1").waitFor();
  await press(page, "Close up");
  await shoot(page, "toolpath");

  await page.getByRole("link", { name: "Machines" }).click();
  await page.getByRole("link", { name: /^qtplasmac/ }).click();
  const calibration = page.getByRole("region", { name: "Calibrate" });
  await enter(calibration.getByLabel("Material"), "mild-steel");
  await enter(calibration.getByLabel("Thickness"), "3");
  await press(page, "Make a square for the kerf");
  await calibration.getByLabel("The square measures").fill("48.3");
  await press(page, "Keep its kerf");
  await page.getByText("now has a kerf of 1.7 mm").waitFor();
  await scrollTo(calibration);
  await shoot(page, "calibrate");
});

test("a first laser job", async (t) => {
  const page = await firstRun(t, "diode-laser");
  await openSample(page, "a box for a laser");
  const markBlue = page.getByRole("button", { name: /blue/ });
  await markBlue.waitFor();
  await shoot(page, "laser-parts");
  await saving(page, () => markBlue.click());
  await page.getByText("6 parts", { exact: true }).waitFor();

  await press(page, "Next: machine and stock");
  await chooseMaterial(page, "plywood", "3");
  await typeSheet(page, "300", "200");
  const operations = page.getByRole("region", { name: "Operations" });
  for (const [kind, power, feed] of [
    ["mark", "35", "2000"],
    ["fill", "45", "6000"],
  ]) {
    await operations.getByLabel(/^Kind/).selectOption(kind);
    await press(page, "Add the operation");
    const row = operations.getByRole("group", { name: kind });
    await type(page, row.getByLabel("Power"), power);
    await type(page, row.getByLabel("Feed a minute"), feed);
  }
  await scrollTo(operations);
  await shootSetup(page, "laser-operations");

  await nest(page);
  await dryRun(page, 1);
  await shoot(page, "laser-dry-run");
  await press(page, "Next: cut");
  assert.match(await saved(page, "sheet-01.nc"), /S450[^]*S350/);
});

test("a first router job", async (t) => {
  const page = await firstRun(t, "linuxcnc-router");
  await openSample(page, "a cabinet for a router");
  const deck = page.getByRole("region", { name: "deck.dxf", exact: true });
  await type(page, deck.getByLabel("Quantity"), "2");
  await page.getByText("5 parts", { exact: true }).waitFor();
  await shoot(page, "router-parts");

  await press(page, "Next: machine and stock");
  await chooseMaterial(page, "plywood", "18");
  await typeSheet(page, "1525", "1220");
  await choose(page, page.getByLabel("Parts may turn").first(), "0,180");
  const tools = page.getByRole("region", { name: "Tool table" });
  for (const [kind, diameter] of [
    ["mill", "6"],
    ["drill", "5"],
    ["mill", "3"],
  ]) {
    await tools.getByLabel("Kind of bit").selectOption(kind);
    await enter(tools.getByLabel("Diameter of the bit"), diameter);
    await saving(page, () => press(page, "Add the bit"));
  }
  await scrollTo(tools);
  await shootSetup(page, "router-bits");
  await page.locator("summary", { hasText: "Holding parts: tabs" }).click();
  await type(page, page.getByLabel("Tab width"), "8");

  await nest(page);
  await dryRun(page, 1);
  await shoot(page, "router-dry-run");
  await press(page, "Next: cut");
  assert.match(await saved(page, "sheet-01.ngc"), /T2 M6[^]*T1 M6/);
});

test("a first saw job", async (t) => {
  const page = await firstRun(t, "panel-saw");
  await openSample(page, "panels for a saw");
  await page.getByText("85 parts").waitFor();
  await page.locator("[role=grid] canvas").first().waitFor();
  await shoot(page, "saw-parts");

  await press(page, "Next: machine and stock");
  await shootSetup(page, "saw-stock");
  await nest(page);
  await shoot(page, "saw-nest");
  await dryRun(page, 1);
  await press(page, "Cut");
  const link = page.getByRole("link", { name: "Cut sequence" }).first();
  await page.setViewportSize({ width: 1000, height: 1350 });
  await page.goto(await link.evaluate((own) => own.href));
  await page.getByText("Sheet 1 of").first().waitFor();
  await shoot(page, "saw-cuts");
});

test("the manual opens at the page for the step, with its pictures and no network", async (t) => {
  const page = await firstRun(t, "qtplasmac");
  await page.getByRole("link", { name: "Machines" }).click();
  await page.getByText("Set up a machine").waitFor();
  const [manual] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Manual" }).click(),
  ]);
  await manual.getByRole("heading", { name: "Setting up your" }).waitFor();

  await manual.getByRole("link", { name: "Every setting" }).click();
  await manual.getByRole("cell", { name: "Lead-in length" }).waitFor();
  await manual.getByRole("link", { name: "A first plasma job" }).click();
  await manual.waitForURL(/first-plasma.html$/);
  const widths = await manual
    .locator("img")
    .evaluateAll((pictures) => pictures.map((own) => own.naturalWidth));
  assert.deepEqual(widths, Array(6).fill(1366));
  await manual.evaluate(axe.source);
  const { violations } = await manual.evaluate(() =>
    globalThis.axe.run({ runOnly: ["wcag2a", "wcag2aa"] }),
  );
  assert.deepEqual(violations, []);
});
