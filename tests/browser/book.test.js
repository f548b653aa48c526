// Orders in the app: the quote, the book, and what was really cut.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import {
  closeDialog,
  enter,
  openShop,
  press,
  routesOf,
  shoot,
  tap,
} from "./harness.js";
import { choose } from "./parts_harness.js";

const shop = await openShop();
const address = await shop.serve();
after(() => shop.close());

const STEEL = ["--material", "mild-steel", "--thickness", "3"];
const JOB =
  'format = 1\nrack = true\ntime = 0.3\npost = "linuxcnc-qtplasmac"\nmaterial = "mild-steel"\nthickness = 3\n';
const HEADER = "name,length,width,quantity,customer,order,due\n";

async function start(page, name, rows) {
  await page.goto(`${address}#/`);
  const files = [
    [`${name}.toml`, JOB],
    [`${name}.csv`, HEADER + rows],
  ];
  await page.getByText("Drop files here").waitFor();
  await page.getByLabel("Choose files").setInputFiles(
    files.map(([name, text]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(text),
    })),
  );
  await page.getByRole("region", { name: "Order" }).waitFor();
}

async function nestAndGoToCut(page) {
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await page.getByText("Drag a part").waitFor();
  await page.keyboard.press("5");
  await page.getByRole("button", { name: "Sheet 1 is cut" }).waitFor();
}

/** Cut, planned and waiting. */
function counts(order) {
  const shown = JSON.parse(shop.run("orders", "show", order, "--json")).order;
  return [shown.cut, shown.planned, shown.waiting];
}

/** Types the order's number in the step Parts. */
async function renumber(page, number) {
  await page.keyboard.press("1");
  await enter(page.getByLabel("Order number", { exact: true }), number);
}

test("orders are quoted, nested together, confirmed and cut again", async () => {
  shop.run("stock", "add", "450x450:9@40", ...STEEL);
  const page = await shop.page(address);
  await start(page, "acme", "lid,200,200,5,<i>Acme</i>,PO-1,2020-01-08\n");
  await page.getByText("<i>Acme</i>, PO-1, due 2020-01-08").waitFor();
  await press(page, "Put in the order book");
  await page.getByText("5 pieces waiting").waitFor();
  await shoot(page, "order-card");

  await press(page, "Next: machine and stock");
  await press(page, "Quote…");
  await press(page, "Work out the prices");
  await page.getByText("not known what an hour").waitFor();
  await enter(page.getByLabel("Hourly rate"), "90");
  await enter(page.getByLabel("Least charge"), "500");
  await shoot(page, "rates");
  await press(page, "Work out the prices");
  await page.getByRole("row", { name: "Total 500.00" }).waitFor();
  await shoot(page, "quote");
  const link = page.getByRole("link", { name: "Page for the customer" });
  const paper = await fetch(new URL(await link.getAttribute("href"), address));
  assert.match(await paper.text(), /&lt;i&gt;Acme.*500\.00/s);
  await closeDialog(page);

  await start(page, "brown", "lid,200,200,2,,,\n");
  await enter(page.getByLabel("Customer", { exact: true }), "Brown");
  await enter(page.getByLabel("Due", { exact: true }), "2099-01-01");
  await press(page, "Put in the order book");
  await page.getByText("2 pieces waiting").waitFor();
  await page.getByRole("link", { name: "See the orders" }).click();
  await page.getByText("2020-01-08 late").waitFor();
  await page.getByLabel("Nest PO-1 of <i>Acme</i>").check();
  await page.getByLabel("Search").fill("brown");
  await page.getByText("PO-1").waitFor({ state: "detached" });
  await page.getByLabel("Nest Brown").check();
  await page.getByText("7 pieces of 2 orders").waitFor();
  await press(page, "Nest together");
  await nestAndGoToCut(page);
  assert.deepEqual(counts("PO-1"), [0, 5, 0]);

  // A double click counts once, and a second tab is told.
  const other = await shop.page(page.url());
  await other.getByRole("button", { name: "Sheet 1 is cut" }).waitFor();
  await page.getByRole("button", { name: "Sheet 1 is cut" }).dblclick();
  await page.getByText("Took 1 of S1").waitFor();
  await press(other, "Sheet 1 is cut");
  await other.getByText(/sheet 1 was confirmed at/).waitFor();
  await other.getByText("✓ Cut").waitFor();
  assert.deepEqual(counts("PO-1"), [4, 1, 0]);

  await press(page, "Scrap pieces…");
  const layout = `${shop.folder}/config/jobs/PO-1, Brown/programs/layout.json`;
  assert.equal(JSON.parse(readFileSync(layout)).sheets.length, 2);
  await tap(page, [100, 100]);
  await page.getByText("waits for the next nest").waitFor();
  await shoot(page, "scrap");
  await closeDialog(page);
  await page.getByText("1 piece scrapped").waitFor();
  await shoot(page, "confirming");

  // The rest of a half-cut job can get other settings.
  await page.keyboard.press("2");
  await page.getByText("Marks and labels on parts").click();
  await page.getByLabel("Text marked on each part").fill("{order}");
  await Promise.all([
    page.waitForResponse((response) => response.request().method() === "PUT"),
    page.getByLabel("Text marked on each part").blur(),
  ]);
  await page.keyboard.press("5");
  await page.getByText("1 piece scrapped").waitFor();
  const { parts } = JSON.parse(readFileSync(layout));
  assert.deepEqual(
    parts.map((own) => own.label.text),
    ["PO-1", "Brown"],
  );
  assert.deepEqual(counts("PO-1"), [3, 1, 1]);
  await press(page, "Confirm the rest as cut");
  await page.getByRole("link", { name: "See the orders" }).click();
  await press(page, "Parts");
  await page.getByRole("button", { name: "Cancel" }).waitFor();
  await shoot(page, "orders");
  assert.deepEqual(counts("PO-1"), [4, 0, 1]);

  await start(page, "next", "strip,100,40,1,,,\n");
  await press(page, "Next: machine and stock");
  await page.getByText("1 scrapped before will be cut again").waitFor();
  await nestAndGoToCut(page);
  const taken = JSON.parse(shop.run("stock", "list", "--json"));
  taken.forEach(({ label }) => shop.run("stock", "remove", label));
  await page.reload();
  await page.getByText("has left the rack since").waitFor();
  shop.run("stock", "add", "450x450:7@40", "--label", "S1", ...STEEL);
  assert.deepEqual(counts("PO-1"), [4, 1, 0]);

  // A confirmation can be undone with no need for its job, but not from under a re-cut.
  await page.getByRole("link", { name: "Rack", exact: true }).click();
  await press(page, "Undo PO-1, Brown, sheet 1");
  await page.getByText("would then have").waitFor();
  await shoot(page, "history");
  assert.deepEqual(shop.problems, []);
});

test("a new order number keeps the nest until a sheet is cut, and an open question holds its programs back", async () => {
  shop.run("stock", "add", "450x450:2@40", ...STEEL);
  const page = await shop.page(address);
  await start(page, "late", "cap,100,100,2,,,\n");
  await enter(page.getByLabel("Customer", { exact: true }), "Cole");
  await press(page, "Next: machine and stock");
  await nestAndGoToCut(page);
  const { read, write } = routesOf(address, "late");
  const sheets = async () => (await read("/draft")).draft.nests[0].sheets;
  const before = await sheets();
  await write("POST", "/orders", {});
  assert.equal((await read("/draft")).is_stale, false);

  await renumber(page, "PO-77");
  await page.getByText("The nest stays as it is").waitFor();
  await page.getByRole("button", { name: /Cut$/ }).first().click();
  await press(page, "Sheet 1 is cut");
  await page.getByText("✓ Cut").waitFor();
  assert.deepEqual(await sheets(), before);
  assert.deepEqual(counts("PO-77"), [2, 0, 0]);
  await renumber(page, "PO-78");
  await page.getByText("confirmed as cut for the order as it is").waitFor();
  await press(page, "Back to PO-77");

  await choose(page, [["late.csv", `${HEADER}cap,100,100,3,,,\n`]]);
  await page.getByRole("button", { name: /Cut$/ }).first().click();
  await page.getByText("it is not said whether it adds").waitFor();
  assert.equal(await page.getByRole("link", { name: /^Save/ }).count(), 0);
  assert.match((await read("/play?path=programs")).message, /it is not said/);
});
