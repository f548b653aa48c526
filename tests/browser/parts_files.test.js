// Folders, and lists and drawings that come again.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, afterEach, test } from "node:test";

import { enter, openShop, press, routesOf, shoot } from "./harness.js";
import {
  SIZES,
  box,
  cell,
  choose,
  drawing,
  region,
  sample,
  startJob,
  total,
  undo,
} from "./parts_harness.js";

const shop = await openShop();
const address = await shop.serve();
const page = await shop.page(address);
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const start = (name, files) => startJob(page, address, name, files);
const next = () => page.getByRole("button", { name: /^Next/ });
const plate = (width, height) =>
  drawing(box(0, 0, width, height), { hasUnit: false });

function folderWith(name, files) {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(shop.folder, name, path)), { recursive: true });
    writeFileSync(join(shop.folder, name, path), text);
  }
  return join(shop.folder, name);
}

/** As the operating system does it, since a script cannot put a folder into a drop. */
async function dropFromDesktop(path) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 600,
      y: 400,
      data,
    });
  await session.detach();
}

test("a folder starts a job, with its namesakes apart and its junk named, and another is one step", async () => {
  const order = folderWith("Order 9", [
    ["left/plate.dxf", plate(200, 100)],
    ["right/plate.dxf", plate(300, 150)],
    ["list.csv", "file,quantity\nleft\\plate.dxf,2\nright/plate,5\n"],
    ["spare.dxf", plate(90, 60)],
    ["Thumbs.db", "x"],
    ["photos/site.jpg", "x"],
  ]);
  await page.getByLabel("Name of the job").waitFor();
  await dropFromDesktop(order);
  await total(page, "8 parts");
  assert.match(page.url(), /Order%209/);
  await region(page, "left - plate.dxf")
    .getByText("200 × 100 mm", { exact: true })
    .waitFor();
  assert.equal(
    await cell(page, "Quantity", "right - plate.dxf").inputValue(),
    "5",
  );
  await page.getByText("Order 9/Thumbs.db: passed over").waitFor();
  await page.getByText("Order 9/photos/site.jpg: passed over").waitFor();
  await page.getByText("spare.dxf: no list names it").waitFor();
  await shoot(page, "parts-folder");

  // More than a browser lists at once.
  const files = Array.from({ length: 120 }, (_, i) => [
    `${i}.dxf`,
    plate(50 + i, 40),
  ]);
  await dropFromDesktop(folderWith("more", files));
  await total(page, "128 parts");
  await undo(page, "Add 120 files");
  await total(page, "8 parts");
  await page
    .getByLabel("Choose a folder")
    .setInputFiles(folderWith("few", files.slice(0, 2)));
  await total(page, "10 parts");
});

test("a second list adds, and a revised one shows its changes and replaces, also after a reload", async () => {
  await start("lists", [
    ["order.csv", `${SIZES}door,700,300,2\nlid,200,100,5\nshelf,500,250,1\n`],
  ]);
  await choose(page, [["extra.csv", `${SIZES}strip,400,40,10\n`]]);
  await total(page, "18 parts");
  await page.reload();
  await total(page, "18 parts");
  await choose(page, [
    ["order.csv", `${SIZES}door,716,300,3\nshelf,500,250,1\nback,700,500,1\n`],
  ]);
  await page.reload();
  const list = region(page, "List order.csv");
  await list.getByText("1 added, 1 removed, 1 changed").waitFor();
  await list.getByRole("row", { name: /^Removed lid/ }).waitFor();
  await list.getByRole("row", { name: /^Added back/ }).waitFor();
  await list
    .getByRole("row", {
      name: "Changed door quantity 2 → 3, size 700 × 300 → 716 × 300",
    })
    .waitFor();
  assert.ok(await next().isDisabled());
  await shoot(page, "parts-revised-list");
  await press(page, "Add to it");
  await total(page, "23 parts");
  await undo(page, "Add the rows of order.csv");
  await press(page, "Replace the earlier list");
  await total(page, "15 parts");
  assert.equal(await cell(page, "Name", "lid").count(), 0);
  await shoot(page, "parts-replaced-list");
  const job = join(shop.folder, "config/jobs/lists/job.toml");
  const settings =
    "--post grbl-laser --kerf 0.2 --feed 900 --sheet 2500x1250 --time 0.05";
  assert.match(shop.run("cut", job, ...settings.split(" ")), /parts +15/);
});

test("a list keeps a drawing's mend, and a revised drawing is asked whether that still holds", async () => {
  await start("mended", [["plate.dxf", plate(12, 4)]]);
  const card = region(page, "plate.dxf");
  await card.getByText("Units, layers and more").click();
  await card.getByLabel(/^Units/).selectOption("in");
  await card.getByText("304.8 × 101.6 mm").waitFor();
  await choose(page, [["order.csv", "file,quantity\nplate.dxf,7\n"]]);
  await total(page, "7 parts");
  await card.getByText("304.8 × 101.6 mm").waitFor();

  await choose(page, [["plate.DXF", plate(310, 100)]]);
  await page.reload();
  const revised = region(page, "Revised drawings");
  await revised.getByText("Was 304.8 × 101.6 mm").waitFor();
  await total(page, "7 parts");
  await revised.getByText("With the mend 7874 × 2540 mm").waitFor();
  assert.ok(await next().isDisabled());
  await shoot(page, "parts-revised-drawing");
  await press(page, "Read it as drawn");
  await revised.getByText("Now 310 × 100 mm").waitFor();
  await card.getByText("310 × 100 mm", { exact: true }).waitFor();
  await total(page, "7 parts");
  assert.ok(await next().isEnabled());
});

test("a refused list holds the job up, after a reload and on the server, until it is settled", async () => {
  const job =
    'format = 1\nsheet = "300x300"\ntime = 0.1\npost = "grbl-laser"\nkerf = 0.2\nfeed = 900\n';
  await start("refused", [
    ["lug.dxf", sample("lug.dxf")],
    ["a.csv", "file,quantity\nlug.dxf,2o\n"],
    ["own.toml", job],
  ]);
  await page.reload();
  await region(page, "List a.csv").getByText('the quantity is "2o"').waitFor();
  assert.ok(await next().isDisabled());
  await shoot(page, "parts-refused-list");
  const { read, write } = routesOf(address, "refused");
  const waits = /a.csv: it could not be read/;
  assert.match((await read("/settings")).message, waits);
  assert.match((await write("POST", "/quote")).refusal.message, waits);
  await page.keyboard.press("3");
  await page.locator(".card").getByRole("button", { name: "Nest" }).click();
  await page.getByText(waits).waitFor();
  await press(page, "Go to Parts");
  await press(page, "Go on without it");
  await next().click({ trial: true });
  assert.equal((await read("/settings")).nests.length, 1);
});

test("correcting the customer corrects the order book", async () => {
  await start("booked", [
    [
      "a.csv",
      "name,length,width,quantity,material,thickness\nlid,200,100,5,brass,2\n",
    ],
  ]);
  const customers = () =>
    fetch(`${address}app/orders`)
      .then((response) => response.json())
      .then(({ orders }) => orders.map((order) => order.customer).sort());
  const customer = page.getByLabel("Customer", { exact: true });
  await enter(customer, "Acne");
  await press(page, "Put in the order book");
  await page.getByText("Acne: 5 pieces waiting").waitFor();
  await enter(customer, "Acme");
  await page.getByText("The book still has this job for Acne").waitFor();
  await page.reload();
  await press(page, "Put in the order book");
  await page.getByText("They are taken out of the book").waitFor();
  assert.deepEqual(await customers(), ["Acme"]);
  await shoot(page, "parts-order");
  await press(page, "Keep them too");
  await page.getByText("stays in the book too").waitFor();
  assert.deepEqual(await customers(), ["Acme", "Acne"]);
});

test("a list's bare sizes are read in the page's unit, and the page says so", async () => {
  await start("inches", [["lug.dxf", sample("lug.dxf")]]);
  await press(page, "Inches");
  await page.getByRole("button", { name: "Size (in)" }).waitFor();
  await choose(page, [["a.csv", `${SIZES}door,24,12,2\n`]]);
  await region(page, "door").getByText("24 × 12 in").waitFor();
  await page
    .getByText("Lengths that name no unit are read in inches")
    .waitFor();
  await shoot(page, "parts-inches");
  await press(page, "Read them in millimetres");
  await region(page, "door").getByText("0.9449 × 0.4724 in").waitFor();
  await total(page, "3 parts");
});

test("a job file that is dropped on a job shows its customer and its unit at once", async () => {
  await start("filed", [["lug.dxf", sample("lug.dxf")]]);
  await choose(page, [["own.toml", 'format = 1\ncustomer = "Brown"\n']]);
  await page.getByRole("button", { name: "Size (mm)" }).waitFor();
  await page.locator('[aria-label="Order"] input[value=Brown]').waitFor();
});
