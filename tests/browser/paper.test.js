import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { enter, openShop, press, shoot } from "./harness.js";
import { PAPERS, print } from "./printing.js";

const LONG =
  "Wall cabinet above the dishwasher, inner carcass side with hinge plates";
const NAMES = [
  `${LONG} LEFT`,
  `${LONG} RIGHT`,
  "WMW_2027_ASSEMBLY_MAIN_FRAME_WELDMENT_LOWER_CROSSMEMBER_GUSSET_REV_W_MIRRORED_WWWWWWWWWWWW",
  "Боковина шкафа над посудомоечной машиной, широкая 厨房吊柜左侧板",
  "lid",
];
const CUSTOMERS = [
  "Worthington-Montgomery Architectural Metalwork & Joinery Ltd",
  "MÜHLENWERKSTÄTTENGENOSSENSCHAFTNORDWESTMECKLENBURG",
];
const BAND = "Egger H1145 ST10 Natural Bardolino Oak ABS 23 x 2 mm";
const JOB = "WM_REFURBISHMENT_WEST_WING_MEZZANINE_WWW";
const PIECES = 6 * NAMES.length;

let shop;
const run = (words, ...more) => shop.run(...words.split(" "), ...more);
const open = (path) => shop.page(pathToFileURL(join(shop.folder, path)).href);

before(async () => {
  shop = await openShop();
  const row = (name, i) => {
    const order = `PO-2027-WESTWING-MEZZANINE-000${i % 3}-REV-B`;
    const bands = i < 2 ? `${BAND},Oak 0.6 mm` : ",";
    const size = `${716.25 - 100 * i},${297.5 + 40 * i}`;
    return `"${name}",${size},6,along,${CUSTOMERS[i % 2]},${order},2027-04-02,${bands}`;
  };
  const titles =
    "name,length,width,quantity,grain,customer,order,due,top band,left band";
  writeFileSync(
    join(shop.folder, "list.csv"),
    [titles, ...NAMES.map(row)].join("\n"),
  );
  const job = `list.csv --name ${JOB} --hourly-rate 98765 --effort 0.01`;
  run(`cut ${job} --sheet 2800x2070@123456 --post panel-saw --out saw`);
  const plasma =
    "--post linuxcnc --material mild-steel --thickness 3 --output-units in";
  run(`cut ${job} --sheet 1500x3000@123456 ${plasma} --out plasma`);
  run(
    `quote ${job} --sheet 1500x3000@123456 ${plasma} --break 5=10 --out quote`,
  );
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const textOf = (page) => page.evaluate(() => document.body.innerText);

function assertWhole(text, wanted = [...NAMES, JOB]) {
  for (const words of wanted) assert.ok(text.includes(words), words);
}

function assertSized(pages, paper) {
  assert.ok(pages.length > 0);
  for (const sides of pages)
    assert.ok(
      sides.every((side, i) => Math.abs(side - paper[i]) < 0.5),
      String(sides),
    );
}

async function assertFits(page, title) {
  for (const [name, paper] of Object.entries(PAPERS)) {
    const { faults, pages } = await print(page, paper, `${title}-${name}`);
    assert.deepEqual(faults, [], name);
    assertSized(pages, paper);
  }
}

for (const path of ["saw/setup", "plasma/setup", "saw/sorting", "saw/cuts"])
  test(`${path}.html fits A4 and Letter with long names`, async () => {
    const page = await open(`${path}.html`);
    await assertFits(page, path.replace("/", "-"));
    assertWhole(await textOf(page));
  });

test("each order's quote fits A4 and Letter with long names", async () => {
  const files = readdirSync(join(shop.folder, "quote"));
  let text = "";
  for (const file of files.filter((name) => name.endsWith(".html"))) {
    const page = await open(`quote/${file}`);
    await assertFits(page, "quote");
    text += await textOf(page);
  }
  assertWhole(text, [...NAMES, ...CUSTOMERS]);
});

for (const [sheet, paper, count] of [
  ["L7160", PAPERS.A4, 21],
  ["L7163", PAPERS.A4, 14],
  ["L7165", PAPERS.A4, 8],
  ["5160", PAPERS.Letter, 30],
  ["5163", PAPERS.Letter, 10],
  ["45x24", [45, 24], 1],
  ["4x2in", [101.6, 50.8], 1],
])
  test(`long names fit the labels of ${sheet}, with no page to spare`, async () => {
    run(`post saw/layout.json --label-sheet ${sheet} --out labels`);
    const page = await open("labels/labels.html");
    const { faults, pages } = await print(page, paper, `labels-${sheet}`);
    assert.deepEqual(faults, []);
    assertSized(pages, paper);
    assert.equal(pages.length, Math.ceil(PIECES / count));
    assertWhole(await textOf(page));
  });

test("the measuring finds a wide table, a cut name and a full label", async () => {
  for (const [path, content, expected] of [
    ["setup", ".parts td { white-space: nowrap }", /off the page/],
    [
      "setup",
      ".labels b { white-space: nowrap; overflow: hidden }",
      /outside b/,
    ],
    ["labels", ".text b { font-size: 8mm !important }", /outside div.label/],
  ]) {
    const page = await open(`saw/${path}.html`);
    await page.addStyleTag({ content });
    assert.match((await print(page, PAPERS.A4)).faults.join(), expected);
  }
});

test("a banded list goes through the app to its labels", async () => {
  const page = await shop.page(await shop.serve());
  const upload = (name, text) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  });
  const list =
    "name,length,width,quantity,grain,customer,edge length 1,edge width 1\ndoor,716,297,3,along,Acme,Oak,\n";
  const job =
    'format = 1\nsheet = "1500x1000"\npost = "panel-saw"\ntime = 0.2\n';
  await page
    .getByLabel("Choose files")
    .setInputFiles([upload("kitchen.csv", list), upload("saw.toml", job)]);
  await page.getByRole("button", { name: /^Set .*Oak.* 2/ }).click();
  await page.getByText("716 × 295 mm").waitFor();
  await page.getByText("Size and more").click();
  await enter(page.getByLabel("Band, left edge"), "ABS 1 mm");
  await page.getByText("715 × 295 mm").waitFor();
  await shoot(page, "banded-card");
  await press(page, "Next: machine and stock");
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  const next = page.getByRole("button", { name: /^Make programs/ });
  await next.waitFor();
  await shoot(page, "banded-nest");
  await next.click();
  await press(page, "Next: cut");
  await page.getByText("What the labels are printed on").click();
  await page.getByLabel("Label sheet").fill("5160");
  await press(page, "Make the labels again");
  await page
    .getByRole("button", { name: "Make the labels again" })
    .waitFor({ state: "hidden" });
  for (const [name, words] of [
    ["Sorting list", "Acme"],
    ["Labels", "Labels for 5160"],
    ["Cut sequence", "finished 716 × 297 mm"],
  ]) {
    const [paper] = await Promise.all([
      page.waitForEvent("popup"),
      page.getByRole("link", { name, exact: true }).click(),
    ]);
    await paper.getByText(words).first().waitFor();
  }
  await shoot(page, "papers");
});
