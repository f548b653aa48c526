import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import {
  closeDialog,
  openShop,
  press,
  routesOf,
  shoot,
  tap,
} from "./harness.js";

const RINGS = `format = 1
post = "linuxcnc-qtplasmac"
material = "mild-steel"
thickness = 3
sheet = ["800x230"]
effort = 0.01
label = "{piece}"
scribe-offset = "-40,0"
[[part]]
name = "ring"
shape = "ring od=200 id=100"
quantity = 2
`;

let shop, address;

/** Drops a job file, and goes as far as its set-up. */
async function setUp(name, text) {
  const page = await shop.page(address);
  const file = { name, mimeType: "text/plain", buffer: Buffer.from(text) };
  await page.getByLabel("Choose files").setInputFiles(file);
  await page
    .locator("footer")
    .getByText(/^\d parts?$/)
    .waitFor();
  await page.goto(page.url().replace(/parts$/, "setup"));
  return page;
}

async function nestAndPost(page) {
  await press(page.locator("footer"), "Nest");
  await press(page, "Make programs and dry-run");
  await press(page, "Next: cut");
  await page.getByRole("button", { name: "Restart…" }).waitFor();
}

function layoutOf(job) {
  const path = join(shop.folder, "config/jobs", job, "programs/layout.json");
  return JSON.parse(readFileSync(path));
}

async function saved(page, name) {
  await press(page, "Make the program");
  const link = await page.getByRole("link", { name }).getAttribute("href");
  return (await fetch(new URL(link, address))).text();
}

before(async () => {
  shop = await openShop();
  address = await shop.serve();
  await nestAndPost(await setUp("rings.toml", RINGS));
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

test("a sheet goes on at a tapped contour, and chosen pieces are cut on a crooked plate", async () => {
  const page = await shop.page(`${address}#/job/rings/cut`);
  const { x, y, piece } = layoutOf("rings").sheets[0].placements[0];
  await press(page, "Restart…");
  await page.locator("dialog[aria-busy=false]").waitFor();
  // After its label and its hole, the outline is the ring's third contour.
  await tap(page, [x, y + 100]);
  const start = page.getByLabel("First part or contour");
  assert.equal(await start.inputValue(), `${piece}.3`);
  const rest = await saved(page, "Save the restart");
  await shoot(page, "restart-at-contour");
  assert.deepEqual(rest.match(/^\((mark|hole|outline)/gm), [
    "(outline",
    "(hole",
    "(outline",
  ]);
  await closeDialog(page);

  await press(page, "Crooked plate…");
  const points = { "Corner X": 5, "Corner Y": 4, "Edge X": 30, "Edge Y": 14 };
  for (const [label, value] of Object.entries(points))
    await page.getByLabel(label).fill(String(value));
  await press(page, "Make the program");
  await page.getByText("The two points are only").waitFor();
  await page.getByLabel("Edge X").fill("705");
  assert.match(await saved(page, "Save the turned program"), /crooked plate/);
  await closeDialog(page);

  // The plate still lies as it was measured.
  await press(page, "Some pieces…");
  await tap(page, [x + 75, y]);
  const some = await saved(page, "Save the pieces");
  await shoot(page, "some-pieces");
  assert.match(some, new RegExp(`only part ${piece} - crooked plate`));
  assert.equal(some.match(/^\(outline/gm).length, 1);
});

test("the dry run has the restart's numbers, and marks where the scribe draws them", async () => {
  const page = await shop.page(`${address}#/job/rings/dry-run`);
  await page.getByText(/^Contour /).waitFor();
  await shoot(page, "dry-run-numbers");
  const sheet = layoutOf("rings").sheets[0];
  const play = `${address}app/jobs/rings/play?path=programs/sheet-01.ngc`;
  const [x, y] = (await (await fetch(play)).json()).strokes[0];
  const program = await fetch(
    await routesOf(address, "rings").resultAddress("programs/sheet-01.ngc"),
  );
  const [, head] = /^G0 X(\S+)[^G]*?^M3 \$1/m.exec(await program.text());
  assert.ok(Math.abs(x - (head - 40)) < 0.01);
  const isOnRing = (at) => Math.abs(Math.hypot(x - at.x, y - at.y) - 75) < 25;
  assert.ok(sheet.placements.some(isOnRing));
  await page.getByRole("slider").press("End");
  await page.getByText(`Contour ${sheet.placements[1].piece}.3 `).waitFor();
});

test("a hot job is nested in the room that another job's sheet has left", async () => {
  const disc =
    'format = 1\neffort = 0.01\nthickness = 6\n[[part]]\nshape = "disc d=90"\n';
  const page = await setUp("hot.toml", disc);
  await press(page, "Use the room on another job's sheet…");
  await page.getByLabel("The job on the table").selectOption("rings");
  await press(page, "Use its room");
  await page.getByText("The room that is left on sheet 1 of “rings”").waitFor();
  await shoot(page, "around");
  await nestAndPost(page);
  const [host, hot] = ["rings", "hot"].map(layoutOf);
  const [at] = hot.sheets[0].placements;
  assert.equal(hot.thickness, 3);
  for (const ring of host.sheets[0].placements)
    assert.ok(Math.hypot(at.x - ring.x, at.y - ring.y) > 150);
});
