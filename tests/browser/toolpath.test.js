// The toolpath by hand, and what the dry run keeps of its view.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import {
  closeDialog,
  drag,
  enter,
  frame,
  onPage,
  openShop,
  press,
  routesOf,
  shoot,
  tap,
} from "./harness.js";
import { jobOf } from "./nests.js";

const PLASMA = `post = "linuxcnc-qtplasmac"
material = "mild-steel"
thickness = 3`;

/** Three rings to a sheet, with a disc in the hole of one. */
function ringsJob(settings, count = 3) {
  return `format = 1
${settings}
sheet = ["700x260"]
gap = 14
effort = 0.01
[[part]]
name = "ring"
shape = "ring od=200 id=110"
quantity = ${count}
[[part]]
name = "disc"
shape = "disc d=70"
`;
}

let shop, address;

/** The dry run of a new job. */
async function dryRun(name, text, more) {
  await jobOf(shop, address, name, [["job.toml", text]]).search();
  const page = await shop.page(`${address}#/job/${name}/dry-run`, more);
  await page.getByText(/^Contour /).waitFor();
  return page;
}

async function editing(page) {
  await press(page, "Edit the toolpath");
  await settled(page);
}

function settled(page) {
  return page.locator("main[aria-busy=false]").waitFor();
}

function stored(job, name) {
  return readFileSync(join(shop.folder, "config/jobs", job, name), "utf8");
}

/** Of the first sheet, in the order of cutting. */
function posted(job) {
  return JSON.parse(stored(job, "programs/layout.json")).sheets[0].placements;
}

function editsOf(job, { piece }) {
  const { placements } = JSON.parse(stored(job, "nest.json")).nests[0]
    .sheets[0];
  return placements.find((own) => own.piece === piece).by_hand ?? {};
}

/** Where the first sheet will have the outline of a piece start, and its tabs. */
async function outlineOf(job, { piece }) {
  const route = `${address}app/jobs/${job}/draft/0/toolpath?sheet=0`;
  const { preview } = await (await fetch(route)).json();
  return preview.pieces.find((own) => own.number === piece).paths[0];
}

function isNear([x, y], [u, v], reach = 1.5) {
  return Math.hypot(x - u, y - v) < reach;
}

async function programsAgain(page) {
  await press(page, "Make programs and dry-run");
  await page.getByText(/^Contour /).waitFor();
}

before(async () => {
  shop = await openShop();
  address = await shop.serve();
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

test("a lead-in, tabs, the order and a skip are changed by pointer, and reach the program", async () => {
  const page = await dryRun("hand", ringsJob(PLASMA));
  await editing(page);
  const usual = posted("hand");
  const disc = usual.find((at) => at.part === "disc");
  const rings = usual.filter((at) => at.part === "ring");
  const host = rings.find((at) => isNear([at.x, at.y], [disc.x, disc.y], 40));
  const [ring, other] = rings.filter((at) => at !== host);
  const top = [ring.x, ring.y + 100.75];
  await drag(page, (await outlineOf("hand", ring)).start, [
    ring.x,
    ring.y + 80,
  ]);
  await settled(page);
  assert.ok(isNear((await outlineOf("hand", ring)).start, top));

  await press(page, "Tabs");
  await tap(page, [ring.x - 100, ring.y]);
  await tap(page, [ring.x + 100, ring.y]);
  await settled(page);
  await drag(page, [ring.x + 100, ring.y], [ring.x, ring.y - 120]);
  await settled(page);
  await enter(page.getByLabel("Width"), "4");
  await settled(page);
  const { tabs } = await outlineOf("hand", ring);
  assert.deepEqual(
    tabs.map((tab) => tab.width),
    [4, null],
  );
  assert.ok(isNear(tabs[0].at, [ring.x, ring.y - 100.75]));
  await shoot(page, "toolpath-tabs");
  await enter(page.getByLabel("Width"), "99");
  await page
    .getByText(/piece \d: this contour has no room for that tab/i)
    .waitFor();
  await shoot(page, "toolpath-refused");
  assert.equal(editsOf("hand", ring).tabs.at(-1).width, 4);

  await press(page, "Order");
  for (const { x, y } of [other, host, ring]) await tap(page, [x + 78, y]);
  await settled(page);
  await shoot(page, "toolpath-order");
  await press(page, "Skip");
  await tap(page, [other.x + 55, other.y]);
  await page.getByText(/its hole at .* is skipped/).waitFor();
  await shoot(page, "toolpath-skip");

  await programsAgain(page);
  const numbers = (all) => all.map((at) => at.piece);
  assert.deepEqual(numbers(posted("hand")), numbers([other, disc, host, ring]));
  const program = stored("hand", "programs/sheet-01.ngc");
  assert.equal(program.match(/^\(hole/gm).length, 2);
  assert.equal(program.match(/^\(outline/gm).length, 3 + 3);
  await page.getByText(/its hole at .* is skipped/).waitFor();
  await shoot(page, "toolpath-dry-run");
  assert.match(stored("hand", "programs/setup.html"), /Skipped, and not cut/);
});

test("a router's edits are made by keys, corrected, copied, undone and taken back", async () => {
  const router = `post = "linuxcnc-router"
material = "plywood"
thickness = 6
kerf = 4
output-units = "in"`;
  const page = await dryRun("keys", ringsJob(router));
  const keys = async (...all) => {
    for (const key of all) {
      await page.keyboard.press(key);
      await settled(page);
    }
  };
  await keys("e");
  const usual = posted("keys");
  const disc = usual.find((at) => at.part === "disc");
  const rings = usual.filter((at) => at !== disc);
  const host = rings.find((at) => isNear([at.x, at.y], [disc.x, disc.y], 40));
  await keys(...Array(usual.indexOf(disc) + 1).fill("]"));
  await keys("End");
  await page.getByText(`so that it is cut after piece ${disc.piece}`).waitFor();
  await shoot(page, "toolpath-corrected");
  assert.ok(editsOf("keys", disc).turn < editsOf("keys", host).turn);

  await keys("]", "ArrowRight", "a", "a", "a", "Delete", "z");
  assert.equal(editsOf("keys", host).starts.length, 1);
  assert.equal(editsOf("keys", host).tabs.length, 2);
  await shoot(page, "toolpath-router-inches");
  await keys("c");
  const tabsOfRings = () => rings.map((at) => editsOf("keys", at).tabs?.length);
  assert.deepEqual(tabsOfRings(), [2, 2, 2]);
  await page.keyboard.press("Control+z");
  await page.getByText("Undone: Apply edits").waitFor();
  await settled(page);
  assert.deepEqual(tabsOfRings().filter(Boolean), [2]);

  // The piece is still the chosen one.
  await press(page, "Automatic start");
  await settled(page);
  assert.equal(editsOf("keys", host).starts, undefined);
  await keys("r");
  await press(page, "Automatic order");
  await settled(page);
  assert.doesNotMatch(stored("keys", "nest.json"), /by_hand/);
});

test("edits by touch outlast other tabs, a turn, another sheet and a search that goes on", async () => {
  const plates = `format = 1
${PLASMA}
sheet = ["700x400"]
tabs = 2
effort = 0.01
[[part]]
name = "plate"
width = 200
height = 100
quantity = 2
`;
  const page = await dryRun("moved", plates, { hasTouch: true });
  const touch = async (point) =>
    page.touchscreen.tap(...(await onPage(page, point)));
  await editing(page);
  const [first] = posted("moved");
  /** A point of the part, on the sheet. */
  const on = (at, [x, y]) => {
    const angle = (at.rotation * Math.PI) / 180;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    return [at.x + x * cos - y * sin, at.y + x * sin + y * cos];
  };
  await page.getByRole("button", { name: "Lead-ins" }).tap();
  await touch(on(first, [60, 3]));
  await settled(page);
  await press(page, "Close up");
  await shoot(page, "toolpath-lead-beside-tab");
  const edits = editsOf("moved", first);
  assert.ok(isNear(edits.starts[0], [60, 0]));

  await routesOf(address, "moved").change({ tabs: 3, feed: 2000 });
  await page.goto(`${address}#/job/moved/nest`);
  await page.reload();
  const saving = async (act) => {
    const saved = page.waitForResponse(
      (own) => own.request().method() === "PUT",
    );
    await act();
    await saved;
    await page.locator(".nesting:not([aria-busy=true])").waitFor();
  };
  await saving(() => press(page, "Add a sheet"));
  await page.getByRole("button", { name: /^Sheet 1/ }).click();
  await tap(page, on(first, [100, 50]));
  await saving(() => page.keyboard.press("r"));
  await press(page, "Move to…");
  const dialog = page.getByRole("dialog");
  await saving(() => dialog.getByRole("button", { name: /^Empty/ }).click());
  await saving(() => page.keyboard.press("p"));
  await programsAgain(page);
  const edited = () => {
    const { sheets } = JSON.parse(stored("moved", "programs/layout.json"));
    const index = sheets.findIndex((own) =>
      own.placements.some((at) => at.by_hand),
    );
    return { index, at: sheets[index].placements.find((at) => at.by_hand) };
  };
  const { index, at } = edited();
  assert.deepEqual([index, at.by_hand], [1, edits]);
  assert.notEqual(at.rotation, first.rotation);
  const program = stored("moved", "programs/sheet-02.ngc");
  const [, ...pierce] = /^G0 X(\S+) Y(\S+)/m.exec(program).map(Number);
  // The lead-in comes square to the edge.
  assert.ok(isNear(pierce, on(at, [60, -3]), 2.5), String(pierce));

  await press(page, "Nest");
  await press(page, "Search on from here");
  await page
    .getByRole("button", { name: /^Sheet 2/ })
    .waitFor({ state: "detached" });
  await programsAgain(page);
  assert.deepEqual({ ...edited().at, piece: at.piece }, at);
});

test("shared edges and a saw say what cannot be edited", async () => {
  const panels = `format = 1
sheet = ["700x260"]
effort = 0.01
[[part]]
width = 200
height = 100
quantity = 2
`;
  const page = await dryRun(
    "shared",
    `${PLASMA}\ncommon-line = true\n${panels}`,
  );
  await editing(page);
  await page.keyboard.press("]");
  await page.getByText("Not possible: with shared edges").first().waitFor();
  await page.keyboard.press("t");
  const { x, y } = posted("shared")[0];
  await tap(page, [x, y]);
  await page.getByText("That is not possible here: with shared").waitFor();
  await shoot(page, "toolpath-shared");
  const saw = await dryRun(
    "saw",
    `post = "panel-saw"\nkerf = 3\nthickness = 18\nfeed = 9000\n${panels}`,
  );
  await press(saw, "Edit the toolpath");
  await saw.getByText("Cuts from edge to edge have no leads").waitFor();
  await shoot(saw, "toolpath-saw");
});

test("the dry run keeps its sheet and position over another step, another unit and a closed dialog", async () => {
  const page = await dryRun("kept", ringsJob(PLASMA, 5));
  const shown = async () => {
    await page.getByText(/^Contour /).waitFor();
    await frame(page);
    const sheet = await page.getByLabel("Sheet", { exact: true }).inputValue();
    return [sheet, await page.locator("output.clock").textContent()];
  };
  await press(page, "Next sheet");
  await page.getByRole("button", { name: "Next: cut" }).waitFor();
  await press(page, "Next contour");
  await press(page, "Next contour");
  const position = await shown();
  assert.match(position.join(" "), /^Sheet 2 of 2 0:(\d\d) \/ 0:(?!\1)/);

  await press(page, "Cut");
  await page.getByRole("button", { name: "Restart…" }).first().click();
  await closeDialog(page);
  await press(page, "Dry run");
  assert.deepEqual(await shown(), position);
  await press(page, "Inches");
  await page.getByText(/^Kerf .* in$/).waitFor();
  assert.deepEqual(await shown(), position);
  await press(page, "Keys");
  await closeDialog(page);
  await page.reload();
  assert.deepEqual(await shown(), position);
  await editing(page);
  assert.equal(
    await page.getByLabel("Sheet", { exact: true }).inputValue(),
    "Sheet 2 of 2",
  );
});
