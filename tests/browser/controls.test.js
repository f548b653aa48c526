// What holds for controls on any page: they act on what they show, and suit the machine.
import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";

import { enter, frame, openShop, press, routesOf, shoot } from "./harness.js";
import { PLATES, machineText, visit, writeJob } from "./setup_harness.js";

const shop = await openShop();
const address = await shop.serve();
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

for (const [name, profile] of [
  ["Router", "grbl-router"],
  ["Saw", "panel-saw"],
])
  shop.run("machine", "add", name, "--profile", profile, "--unit", "mm");

/** A job of two plates on a machine, with its nest. */
async function nested(name, machine, more) {
  const board = 'material = "plywood"\nthickness = 18\nsheet = "300x200"';
  const keys = `machine = "${machine}"\nout = "programs"\neffort = 0.01`;
  writeJob(shop, name, `${keys}\n${board}\n${more}\n${PLATES}`);
  await routesOf(address, name).nest();
}

test("a key in a dialog presses that dialog's button, and none behind it", async () => {
  await nested("keys", "Router", "tabs = 8");
  const page = await shop.page(`${address}#/job/keys/cut`);
  await press(page, "Some pieces…");
  await page.locator("dialog canvas[data-view]").waitFor();
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press("1");
  await page.keyboard.press("m");
  await frame(page);
  assert.match(page.url(), /cut$/);
  await page.getByText("Tap two points").waitFor();
});

test("a bit gets the diameter that its field shows, and never another's number", async () => {
  const page = await shop.page(`${address}#/machine/Router`);
  const add = async (diameter, number) => {
    await enter(page.getByLabel("Diameter of the bit"), diameter);
    await enter(page.getByLabel("Number", { exact: true }), number);
    await press(page, "Add the bit");
  };
  const bits = () => machineText(shop, "Router").match(/\d = "mill [\d.]+/g);
  await add("6", "1");
  await page.getByRole("group", { name: "T1" }).waitFor();
  await add("3,175", "2");
  await page.getByText("can be read in two ways").waitFor();
  await add("4", "1");
  await page.getByText("has a T1 already").waitFor();
  assert.deepEqual(bits(), ['1 = "mill 6']);
  await add("4", "2");
  await page.getByRole("group", { name: "T2" }).waitFor();
  assert.deepEqual(bits(), ['1 = "mill 6', '2 = "mill 4']);
});

test("a page that takes one file refuses several that are dropped on it", async () => {
  const page = await shop.page(`${address}#/program`);
  await page.locator(".drop").waitFor();
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    for (const name of ["a.nc", "b.nc"])
      dataTransfer.items.add(new File(["G21 G0 X1\nM2\n"], name));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await page.getByText("this page takes one at a time").waitFor();
  assert.equal(await page.locator(".player").count(), 0);
});

test("thicknesses sort by their size, also where they are fractions", async () => {
  const part = (thickness) =>
    `${PLATES.replace("plate", thickness)}thickness = "${thickness}"\n`;
  writeJob(shop, "sorted", ["1/2in", "1cm", "3"].map(part).join(""));
  const page = await shop.page(`${address}#/job/sorted/parts`);
  await press(page, "Thickness (mm)");
  const names = await page
    .locator(".parts-table .body > div")
    .evaluateAll((rows) => rows.map((row) => row.ariaLabel));
  assert.deepEqual(names, ["3", "1cm", "1/2in"]);
});

test("the rack names a gauge, and takes off no more sheets than its page shows", async () => {
  const add = (words) => shop.run("stock", "add", ...words.split(" "));
  const gauged = "--material mild-steel --thickness 10ga --label G";
  add(`1000x500:1 ${gauged}`);
  add("1000x500:2 --material stainless --thickness 1/4in");
  const page = await shop.page(`${address}#/rack`);
  await page.getByText("mild-steel 10 ga (3.42 mm)").waitFor();
  await page.getByText("stainless 6.35 mm").waitFor();
  await shoot(page, "rack-gauge");
  add(`1000x500:5 ${gauged}`);
  page.once("dialog", (question) => question.accept());
  await press(page, "Remove");
  await page.getByRole("cell", { name: "5", exact: true }).waitFor();
});

test("the pages of a saw and a router say nothing of torches, pierces or leads", async () => {
  await nested("sawn", "Saw", "kerf = 3");
  await nested("routed", "Router", "tabs = 8");
  const page = await shop.page(address);
  const check = async (sign) => {
    await page.locator("main").locator(sign).first().waitFor();
    const words = await page.locator("main").evaluate((main) => {
      main.querySelectorAll("details").forEach((own) => (own.open = true));
      return main.innerText;
    });
    assert.doesNotMatch(words, /torch|pierce|\bleads?\b|consumable|cold/i);
  };
  for (const job of ["sawn", "routed"]) {
    await visit(page, job, "parts");
    await check(".part");
    await page.goto(`${address}#/job/${job}/dry-run`);
    await check(".findings");
    await shoot(page, `dry-run-${job}`);
  }
  await page.goto(`${address}#/machine/Router`);
  await check(".chart table");
});
