import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { openShop, press, shoot } from "./harness.js";

let shop, address;
before(async () => {
  shop = await openShop();
  address = await shop.serve();
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

async function startWith(name, content) {
  const page = await shop.page(address);
  const buffer = Buffer.from(content);
  await page
    .getByLabel("Choose files")
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer });
  return page;
}

const total = (page, words) =>
  page.locator("footer").getByText(words, { exact: true }).waitFor();

test("a flange is drawn as it is typed, refused while it is impossible, and changed later", async () => {
  const page = await shop.page(address);
  await press(page, "Start empty");
  await press(page, "Add a shape");
  const form = page.getByRole("dialog");
  await form.getByRole("combobox").selectOption("flange");
  await form.getByText("9 holes").waitFor();
  await shoot(page, "shape");
  await form.getByLabel("Bolt circle").fill("195");
  await form.getByText("break through the outer edge").waitFor();
  assert.ok(await form.getByRole("button", { name: "Add it" }).isDisabled());
  await form.getByLabel("Bolt circle").fill("150");
  await press(page, "Add it");
  await total(page, "1 part");
  await press(page, "Change the shape");
  assert.equal(await form.getByLabel("Bolt circle").inputValue(), "150");
  await form.getByLabel("Number of bolt holes").fill("4");
  await press(page, "Change it");
  await page.locator(".card").getByText("5 holes").waitFor();
  await shoot(page, "shape-card");
});

test("unknown titles are asked for once", async () => {
  const list = "Lang;Kurz;Mal\n30;20;3\n";
  const page = await startWith("first.csv", list);
  await press(page, "Choose its columns");
  await page.getByLabel("Lang").selectOption("length (cm)");
  await page.getByLabel("Kurz").selectOption("width (cm)");
  await page.getByLabel("Mal").selectOption("quantity");
  await shoot(page, "columns");
  await press(page, "Read the list");
  await total(page, "3 parts");
  const kept = readFileSync(join(shop.folder, "config/columns.toml"), "utf8");
  assert.match(kept, /length \(cm\)/);
  await total(await startWith("second.csv", list), "3 parts");
});

test("a list that is read again in another way is not cut twice", async () => {
  const list = "Length,Width,Rough length,Rough width,Qty\n90,50,95,55,2\n";
  const page = await startWith("rough.csv", list);
  await page.getByText("95 × 55 mm").waitFor();
  await page.getByRole("button", { name: /^Set .*finished/ }).click();
  await page.getByText("90 × 50 mm").waitFor();
  assert.equal(await page.getByText("95 × 55 mm").count(), 0);
  await total(page, "2 parts");
});

test("a workbook's hidden row is settled with one tap", async () => {
  const workbook = readFileSync("tests/lists/order.xlsx");
  const page = await startWith("order.xlsx", workbook);
  const skip = page.getByRole("button", { name: /^Set .*(skip|leave)/i });
  await skip.waitFor();
  await shoot(page, "workbook");
  await skip.click();
  await total(page, "9 parts");
});

test("a ZIP is unpacked, and its drawings' names give their quantities with one tap", async () => {
  const page = await startWith("in.zip", readFileSync("tests/lists/lugs.zip"));
  await total(page, "2 parts");
  await shoot(page, "zip");
  await page.getByRole("button", { name: /^Set / }).first().click();
  await total(page, "10 parts");
});
