import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import { enter, openShop, press, routesOf, shoot } from "./harness.js";
import { PLATES, jobText, visit, writeJob } from "./setup_harness.js";

const LASER = 'post = "grbl-laser"\nkerf = 0.2\nfeed = 900\ntime = 0.1\n';

let shop, address, page;
before(async () => {
  shop = await openShop();
  address = await shop.serve();
  page = await shop.page(address);
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const cell = (title) => page.locator(".sheets").getByLabel(title).last();

test("a row of stock refuses a negative length, is mended in any field, and takes prices as they are written", async () => {
  writeJob(shop, "rows", LASER + PLATES);
  await visit(page, "rows");
  await press(page, "+ Other size");
  await enter(cell("Length"), "-5");
  await page.getByText("“Width” is not filled in").waitFor();
  await enter(cell("Width"), "500");
  await page.getByText("“Length” is not a length above 0").waitFor();
  assert.doesNotMatch(jobText(shop, "rows"), /sheet/);
  await enter(cell("Length"), "1.250");
  await page.getByText("Write 1250 or 1.25").waitFor();
  await enter(cell("Price"), "2.125");
  await enter(cell("Length"), "800");
  await page.getByText("Write 2125 or 2.1250").waitFor();
  assert.doesNotMatch(jobText(shop, "rows"), /sheet/);
  await enter(cell("Count"), "some");
  await enter(cell("Price"), "");
  await page.getByText("Expected a whole number").waitFor();
  await enter(cell("Price"), "180,50");
  await shoot(page, "stock-refused");
  await enter(cell("Count"), "2");
  await page.locator(".sheets .trouble").waitFor({ state: "detached" });
  await press(page, "+ 2000 × 1000");
  await page.getByLabel("Remove this size").nth(1).waitFor();
  await enter(cell("Price"), "$180");
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await page
    .getByRole("button", { name: "Make programs and dry-run" })
    .waitFor();
  assert.match(
    jobText(shop, "rows"),
    /"800x500:2@180.50",\s*"2000x1000@\$180"/,
  );
  const { draft } = await routesOf(address, "rows").read("/draft");
  assert.ok([180, 180.5].includes(draft.nests[0].sheets[0].price));
});

test("a sheet that is larger than the table is told beside its row, with a size that fits", async () => {
  const sheets = 'table = "1200x800"\nsheet = ["700x1100@9", "2500x1250:3"]\n';
  writeJob(shop, "table", LASER + sheets + PLATES);
  await visit(page, "table");
  await page
    .getByText("larger than the table's 1200 × 800 mm")
    .nth(1)
    .waitFor();
  await shoot(page, "stock-table");
  await press(page, "Turn the sheet");
  await press(page, "Nest on 1200 × 800 mm of it");
  await page.locator(".past-table").first().waitFor({ state: "detached" });
  assert.match(jobText(shop, "table"), /"1100x700mm@9",\s*"1200x800mm:3"/);
});

test("the rack refuses a negative length, takes a shaped remnant with its count, and stays whole with a long label", async () => {
  await page.getByRole("link", { name: "Rack" }).click();
  await page.getByRole("heading", { name: "Add sheets" }).waitFor();
  const sheet = {
    Material: "steel",
    Thickness: "2",
    Length: "-5",
    Width: "90",
  };
  for (const [title, text] of Object.entries(sheet))
    await page.getByLabel(title).fill(text);
  await page.keyboard.press("Enter");
  await page.getByText("“Sheet size” is -5").waitFor();

  const corners = [
    [0, 0],
    [40, 0],
    [40, 10],
    [20, 10],
    [20, 20],
    [0, 20],
  ];
  const vertices = corners.map(([x, y]) => `10\n${x}\n20\n${y}\n`).join("");
  await page.locator("input[type=file][aria-label^=Shaped]").setInputFiles({
    name: "corner.dxf",
    mimeType: "image/vnd.dxf",
    buffer: Buffer.from(
      `0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n0\n90\n6\n70\n1\n${vertices}0\nENDSEC\n0\nEOF\n`,
    ),
  });
  await page.getByText("40 × 20 mm").first().waitFor();
  await page
    .getByRole("combobox", { name: /^Unit of the drawing/ })
    .selectOption("in");
  await page.getByText("1016 × 508 mm").waitFor();
  const label = "W".repeat(40);
  const typed = {
    Material: "stainless",
    Thickness: "2",
    Count: "3",
    "Price of one": "12,50",
    Label: label,
  };
  for (const [title, text] of Object.entries(typed))
    await page.getByLabel(title).fill(text);
  await shoot(page, "rack-remnant");
  await press(page, "Add to the rack");
  await page
    .getByRole("row", { name: /stainless 2 mm 1016 × 508 mm 3 remnants 12.50/ })
    .waitFor();
  await shoot(page, "rack-label");
  assert.equal(await page.getByLabel("Count").inputValue(), "1");
  assert.equal(await page.getByLabel("Price of one").inputValue(), "");
  const [entry] = JSON.parse(shop.run("stock", "list", "--json"));
  assert.equal(entry.outer.length, corners.length);
  const layout = await page.locator("table.rack").evaluate((table) => ({
    overflow: table.offsetWidth - table.parentElement.clientWidth,
    height: table.rows[1].offsetHeight,
  }));
  assert.ok(layout.overflow < 0 && layout.height < 100, JSON.stringify(layout));
});
