// The table of parts, and the card of one.
import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";

import {
  closeDialog,
  enter,
  openShop,
  press,
  routesOf,
  shoot,
  tap,
} from "./harness.js";
import {
  SIZES,
  box,
  cell,
  drawing,
  paste,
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
const partsOf = async (job) =>
  (await routesOf(address, job).read("")).document.part;
const rows = () => page.getByRole("grid").locator("[data-index]");
const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
const next = () => page.getByRole("button", { name: /^Next/ });

/** The parts are called p1, p2 and so on, and each is longer than the last. */
function panels(count) {
  const row = (_, i) => `p${i + 1},${101 + i},50,1\n`;
  return ["panels.csv", SIZES + Array.from({ length: count }, row).join("")];
}

test("200 rows are sorted, filtered, and changed or removed many at once as one step", async () => {
  await start("many", [panels(200)]);
  await total(page, "200 parts");
  assert.ok((await rows().count()) < 30);
  await press(page, "Size (mm)");
  await press(page, "Size (mm)");
  assert.equal(await rows().first().getAttribute("aria-label"), "p200");
  await page.getByLabel("Filter the rows").fill("p19");
  assert.equal(
    await page.getByRole("grid").getAttribute("aria-rowcount"),
    "12",
  );
  await page.getByLabel("Select all rows").check();
  await press(page, "Change…");
  const form = page.getByRole("dialog");
  await form.getByLabel("Or multiply").fill("3");
  await form.getByLabel("Material", { exact: true }).fill("brass");
  await form.getByLabel("Turning").selectOption("along grain");
  await shoot(page, "parts-change-many");
  await press(page, "Change them");
  await total(page, "222 parts");
  await shoot(page, "parts-many");
  const brass = (await partsOf("many")).filter((own) => own.material);
  assert.equal(brass.length, 11);
  assert.deepEqual([brass[0].name, brass[0].rotations], ["p19", [0, 180]]);

  await page.reload();
  await total(page, "222 parts");
  assert.equal(await rows().first().getAttribute("aria-label"), "p199");
  await page.getByLabel("Select p199", { exact: true }).click();
  await page
    .getByLabel("Select p196", { exact: true })
    .click({ modifiers: ["Shift"] });
  await press(page, "Remove them");
  await total(page, "210 parts");
  await undo(page, "Remove 4 rows");
  await total(page, "222 parts");
  await undo(page, "Change 11 rows");
  await total(page, "200 parts");
});

test("keys move between cells, and the card follows the row", async () => {
  await start("keys", [panels(40)]);
  await cell(page, "Name", "p1").focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  assert.equal(await focused(), "Quantity of p2");
  for (const quantity of ["5", "7"]) {
    await page.keyboard.type(quantity);
    await page.keyboard.press("Enter");
  }
  await total(page, "50 parts");
  await page.keyboard.press("Control+End");
  assert.equal(await focused(), "Quantity of p40");
  await enter(region(page, "p40").getByLabel("Quantity"), "4");
  await total(page, "53 parts");
  assert.equal(await cell(page, "Quantity", "p40").inputValue(), "4");
  await enter(cell(page, "Size", "p40"), "300 x 70");
  await region(page, "p40").getByText("300 × 70 mm").waitFor();
});

test("a doubtful quantity is refused, and nothing goes on from it even out of sight", async () => {
  await start("doubt", [panels(40)]);
  for (const text of ["2o", "1.000", "-3"]) {
    await enter(cell(page, "Quantity", "p2"), text);
    await page.getByText(`The quantity is "${text}"`).waitFor();
  }
  await shoot(page, "parts-refused-cell");
  await cell(page, "Name", "p1").focus();
  await page.keyboard.press("Control+End");
  await next().click();
  await page.locator("[aria-invalid]:focus").waitFor();
  assert.match(page.url(), /parts$/);
  assert.equal((await partsOf("doubt"))[1].quantity, 1);
  await press(page, "Back to 1");
  // A card does not make way for another while it holds a refusal.
  await enter(region(page, "p2").getByLabel("Quantity"), "2o");
  await cell(page, "Name", "p3").focus();
  await region(page, "p2").locator("[aria-invalid]:focus").waitFor();
  await press(page, "Back to 1");
  await next().click();
  await page.waitForURL(/setup$/);
});

test("a column is pasted into the cells, all or none, and whole rows as parts or quantities", async () => {
  await start("pasted", [panels(8), ["lug.dxf", sample("lug.dxf")]]);
  await cell(page, "Quantity", "p2").focus();
  await paste(page, "2\r\n1.000\r\n4\r\n");
  await page.getByText('p3: the quantity is "1.000"').waitFor();
  await cell(page, "Quantity", "p2").focus();
  await paste(page, "Qty\r\n2\r\n3\r\n4\r\n");
  await total(page, "15 parts");
  assert.equal(await page.locator(".toast").count(), 0);
  await paste(page, "2\r\n\r\n4\r\n");
  await page.getByText("Pasted 2 values").waitFor();
  assert.equal(await cell(page, "Quantity", "p3").inputValue(), "3");
  await cell(page, "Due", "p2").focus();
  await paste(page, "2027-05-01\n2027-04-01\n");
  await page.getByText("Pasted 2 values under Due").waitFor();
  await page.getByRole("button", { name: "Due", exact: true }).click();
  assert.equal(await rows().first().getAttribute("aria-label"), "p3");
  await shoot(page, "parts-due");
  await cell(page, "Quantity", "p2").focus();
  assert.equal(await cell(page, "Quantity", "p4").inputValue(), "4");

  await paste(page, "lug\t10\np1\t2o\n");
  await page.getByText("The rows have no titles").waitFor();
  await press(page, "Take the rows");
  await page
    .getByRole("dialog")
    .getByText('Row 2: the quantity is "2o"')
    .waitFor();
  await shoot(page, "parts-paste");
  await page
    .getByLabel("Rows from a spreadsheet")
    .fill("Name\tQty\nlug\t10\np1\t20\n");
  await page.keyboard.press("Control+Enter");
  await total(page, "43 parts");
  await page.getByText("quantity 1 → 20").waitFor();

  await paste(page, "lid\t200,5\t100\t2\n");
  assert.equal(await page.getByLabel("Column 4").inputValue(), "quantity");
  await press(page, "Take the rows");
  await total(page, "45 parts");
  assert.equal((await partsOf("pasted")).at(-1).width, 200.5);
  await undo(page, "Paste rows");
  await total(page, "43 parts");
});

test("a double tap on Remove takes one part, which can be brought back", async () => {
  await start("twice", [panels(3)]);
  await region(page, "p1")
    .getByRole("button", { name: "Remove" })
    .dblclick({ delay: 150 });
  await total(page, "2 parts");
  await press(page, "Bring back");
  await total(page, "3 parts");
  assert.equal((await partsOf("twice")).length, 3);
});

test("a side view is left out by its tick, and a scale bar by a tap", async () => {
  const edges = [
    ...box(0, 0, 200, 100),
    ...box(240, 0, 6, 100),
    ...box(0, -60, 50, 30),
    [20, 50, 120, 50],
  ];
  await start("views", [["views.dxf", drawing(edges)]]);
  await press(page, "Enlarge views.dxf");
  await tap(page, [70, 50]);
  await page.getByLabel(/^This line/).selectOption("leave out");
  await page.getByRole("dialog").getByText("✓ Saved").waitFor();
  await page.getByRole("dialog").getByText("6 × 100 mm").click();
  await total(page, "2 parts");
  await shoot(page, "parts-found");
  await closeDialog(page);
  const quantity = page.getByLabel("How many of part 1");
  await enter(quantity, "1.000");
  await page.getByText('The quantity is "1.000"').waitFor();
  await enter(quantity, "4");
  await total(page, "5 parts");
  const [stored] = await partsOf("views");
  assert.match(stored.line[0], /=ignore$/);
});

test("many notes put no rings on a drawing unasked, and like ones are told and mended once", async () => {
  const holes = [10, 30, 50, 70, 90, 110, 130, 150].flatMap((x) =>
    box(x, 20, 10, 10, { gap: 0.03 }),
  );
  const noted = (_, i) => [
    `noted ${i}.dxf`,
    drawing([...box(0, 0, 200 + i, 60), ...holes]),
  ];
  const open = (_, i) => [
    `open ${i}.dxf`,
    drawing(box(0, 0, 400 + i, 200, { gap: 0.254 })),
  ];
  await start("notes", [
    ...Array.from({ length: 12 }, noted),
    ...Array.from({ length: 3 }, open),
  ]);
  const rings = () =>
    region(page, "noted 0.dxf")
      .locator(".picture canvas")
      .getAttribute("data-rings");
  const show = page.getByRole("button", { name: "Show where note 1" });
  await show.waitFor();
  assert.equal(await rings(), "0");
  await show.click();
  assert.equal(await rings(), "8");
  await page.getByText("1 kind of note on 12 rows").click();
  assert.equal(await page.locator(".like-notes li").count(), 1);
  await shoot(page, "parts-notes");

  const banner = page
    .getByRole("alert")
    .filter({ hasText: "Cannot be cut: open 0.dxf" });
  await banner.getByRole("button", { name: "Show them" }).click();
  assert.equal(await rows().count(), 3);
  await banner.getByRole("button", { name: /^Set “Join/ }).click();
  await total(page, "15 parts");
  await undo(page, "Mend 3 rows");
  await total(page, "12 parts");
});

test("a layer with a number in its name is offered as a pocket of that depth", async () => {
  const edges = [
    ...box(0, 0, 200, 100),
    ...box(20, 20, 40, 40, { layer: "Dado 8" }),
    ...box(100, 20, 40, 40, { layer: "CUT_Z-6" }),
  ];
  await start("dado", [["side.dxf", drawing(edges)]]);
  await page.getByRole("button", { name: "Mark it: layer CUT_Z-6" }).waitFor();
  await shoot(page, "parts-layers");
  await press(page, "Pocket, 8 mm deep: layer Dado 8");
  await page.getByText('"CUT_Z-6" is named for pockets').waitFor();
  await press(page, "Pocket, 6 mm deep: layer CUT_Z-6");
  await page.getByText("200 × 100 mm, 2 pockets").waitFor();
});

test("a frame is the first remedy, a guessed unit can be right, and a shape that is too large leads to its form", async () => {
  const loop = (layer, ...sides) => {
    const corners = box(...sides).map(([x, y]) => `10 ${x} 20 ${y}`);
    return `0 LWPOLYLINE 8 ${layer} 70 1 ${corners.join(" ")} `;
  };
  const loops =
    loop("RAHMEN", 0, 0, 420, 297) +
    loop("RAHMEN", 250, 0, 170, 40) +
    loop("0", 60, 100, 100, 80);
  const framed = drawing([]).replace(
    "ENTITIES\n",
    `ENTITIES\n${loops.replaceAll(" ", "\n")}`,
  );
  const job =
    'format = 1\nsheet = "600x400"\ntime = 0.1\npost = "grbl-laser"\nkerf = 0.2\nfeed = 900\n';
  await start("remedies", [
    ["framed.dxf", framed],
    ["bare.dxf", drawing(box(0, 0, 200, 100), { hasUnit: false })],
    ["own.toml", job],
  ]);
  const card = region(page, "framed.dxf");
  await card.getByRole("alert").getByRole("button").first().click();
  await card.getByText("100 × 80 mm", { exact: true }).waitFor();
  await press(page, "Millimetres is right");
  await page.getByText("names no unit").first().waitFor({ state: "detached" });

  await press(page, "Add a shape");
  const form = page.getByRole("dialog");
  await form.getByRole("combobox").selectOption("disc");
  await form.getByRole("textbox").first().fill("900");
  await form.getByText("900 × 900 mm").waitFor();
  await press(page, "Add it");
  await region(page, "Disc 900 mm").getByText("Diameter: 900 mm").waitFor();
  assert.equal(await focused(), "Quantity of Disc 900 mm");
  await next().click();
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await page.getByText("correct it in the step Parts").waitFor();
  await press(page, "Change the shape");
  assert.equal(await form.getByRole("textbox").first().inputValue(), "900");
});
