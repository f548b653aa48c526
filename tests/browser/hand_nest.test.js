import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import { drag, onPage, openShop, press, shoot, tap } from "./harness.js";
import { jobOf } from "./nests.js";

/** Keeps all that is written on a canvas in `window.written`. */
function noteWriting() {
  const { fillText } = CanvasRenderingContext2D.prototype;
  window.written = new Set();
  CanvasRenderingContext2D.prototype.fillText = function (text, ...more) {
    window.written.add(text);
    fillText.call(this, text, ...more);
  };
}

let shop, address, page;
before(async () => {
  shop = await openShop();
  address = await shop.serve();
  page = await shop.page("about:blank", { hasTouch: true });
  await page.addInitScript(noteWriting);
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const LASER =
  'post = "grbl-laser"\nkerf = 0.2\nfeed = 900\ngap = 10\nmargin = 20';
const part = (name, width, height, more) =>
  `[[part]]\nname = "${name}"\nwidth = ${width}\nheight = ${height}\n${more}\n`;
const jobFile = (settings, ...parts) => [
  ["job.toml", `format = 1\n${settings}\n${parts.join("")}`],
];
/** The middles of the plates, which are 200 x 100, and of the slat, which is 120 x 60 and has a grain. */
const FIRST = [120, 70];
const SECOND = [500, 250];
const SLAT = [760, 130];

/** Opens a job that has those three on a sheet of 1000 x 500. */
async function open(name) {
  const files = jobFile(
    `${LASER}\nsheet = "1000x500:3"\ntime = 0.05`,
    part("plate", 200, 100, "quantity = 2"),
    part("slat", 120, 60, 'grain = "along"'),
  );
  const job = jobOf(shop, address, name, files);
  await job.search();
  const at = (part, x, y) => ({ part, x, y, rotation: 0, mirrored: false });
  const placements = [
    at("plate", 20, 20),
    at("plate", 400, 200),
    at("slat", 700, 100),
  ];
  await job.write("PUT", "/draft/0", [placements]);
  await page.goto(job.link);
  await page.getByRole("heading", { name, exact: true }).waitFor();
  await page.getByText("Drag a part").waitFor();
  return job;
}

const button = (name) => page.getByRole("button", { name });
const next = () => button("Make programs and dry-run");
const rounded = (number) => Number(number.toFixed(3)) + 0;
/** For each piece of a sheet: its origin and its angle. */
const poses = (job, sheet = 0) =>
  job
    .nest()
    .sheets[sheet].placements.map((at) =>
      [at.x, at.y, at.rotation].map(rounded),
    );

/** Does something, and waits until that is saved and shown. */
async function saving(act) {
  const saved = page.waitForResponse((own) => own.request().method() === "PUT");
  await act();
  assert.equal((await (await saved).json()).refusal, null);
  await page.locator(".nesting:not([aria-busy=true])").waitFor();
}

function written(...words) {
  const hasAll = (words) => words.every((own) => window.written.has(own));
  return page.waitForFunction(hasAll, words);
}

const key = (name) => saving(() => page.keyboard.press(name));

async function type(label, text) {
  await page.getByLabel(label).fill(text);
  await page.getByLabel(label).press("Enter");
}

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Between two points of the page. */
async function carry(from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

test("several parts are chosen by mouse, touch and keys, nudged by a chosen step, and bumped", async () => {
  const job = await open("several");
  await page.getByText("3 parts · yield 9.4%").waitFor();
  await page
    .getByText(/^Offcut \d+ × \d+ mm/)
    .first()
    .waitFor();
  assert.match(await page.locator("footer").innerText(), /Utilisation\s+9.4%/);
  await tap(page, SECOND);
  await page.keyboard.down("Shift");
  await tap(page, SLAT);
  await page.keyboard.up("Shift");
  await page.getByRole("heading", { name: "2 parts" }).waitFor();
  await type("Nudge by (mm)", "0");
  await page.getByText("A step is more than 0").waitFor();
  await type("Nudge by (mm)", "2,5");
  await key("ArrowUp");
  assert.deepEqual(poses(job).slice(1), [
    [400, 202.5, 0],
    [700, 102.5, 0],
  ]);
  await shoot(page, "hand-several");

  // The slat stops both at the margin. The plates' corners then meet, and it is the gap that stops them.
  await key("Shift+ArrowDown");
  await saving(() => press(page, "Bump left"));
  assert.deepEqual(poses(job), [
    [20, 20, 0],
    [230, 120, 0],
    [530, 20, 0],
  ]);

  await page.keyboard.press("Escape");
  await button("Select several").tap();
  await page.touchscreen.tap(...(await onPage(page, FIRST)));
  await page.getByRole("heading", { name: "plate", exact: true }).waitFor();
  await drag(page, [450, 300], [250, 150]);
  await page.getByRole("heading", { name: "2 × plate" }).waitFor();
  await page.keyboard.press("Control+a");
  await saving(() => drag(page, FIRST, [420, 270]));
  const [first, , slat] = poses(job);
  assert.ok(Math.hypot(first[0] - 320, first[1] - 220) < 3);
  assert.deepEqual(
    [slat[0] - first[0], slat[1] - first[1]].map(rounded),
    [510, 0],
  );

  // The view outlasts an undo.
  await page.keyboard.press("+");
  const zoomed = await onPage(page, SECOND);
  await page.locator("canvas[data-view]:not([data-rough])").waitFor();
  await page.keyboard.press("Control+z");
  await page.getByText("Undone: Move parts").waitFor();
  await page.getByRole("heading", { name: "3 parts" }).waitFor();
  assert.deepEqual(
    (await onPage(page, SECOND)).map(Math.round),
    zoomed.map(Math.round),
  );
  assert.deepEqual(poses(job)[0], [20, 20, 0]);
});

test("a part is turned past its angles only once that is allowed, and is laid flush", async () => {
  const job = await open("angles");
  await tap(page, SLAT);
  await type("Angle", "30");
  await page.getByText("Its grain lets “slat” lie only at 0°, 180°.").waitFor();
  await shoot(page, "hand-question");
  await press(page, "Do not turn");
  assert.equal(await page.getByLabel("Angle").inputValue(), "0");
  await type("Angle", "3o");
  await page.getByText("This is no angle").waitFor();
  assert.deepEqual(poses(job)[2], [700, 100, 0]);
  await type("Angle", "30");
  await press(page, "Allow any angle");
  await page.waitForResponse(/draft\/0$/);
  assert.equal(poses(job)[2][2], 30);

  // Its handle goes from over it to its left.
  const [x, y] = await onPage(page, SLAT);
  const [, top] = await onPage(page, [0, SLAT[1] + 30 + 15 * Math.sqrt(3)]);
  await saving(() => carry([x, top - 17], [x - 200, y]));
  assert.equal(poses(job)[2][2], 120);
  await saving(() => type("Angle", "10"));

  // Its lower edge goes onto the second plate's upper one, and then its upper one, picked by keys, onto the sheet's end.
  await page.getByLabel("Angle").blur();
  await press(page, "Flush");
  await tap(page, [SLAT[0] + 5, SLAT[1] - 29]);
  await page.getByText("Now tap the edge").waitFor();
  await shoot(page, "hand-flush");
  await saving(() => tap(page, [500, 300]));
  assert.deepEqual(poses(job)[2], [480, 310, 0]);
  for (const name of ["l", "e", "a"]) await page.keyboard.press(name);
  await saving(() => tap(page, [1000, 250]));
  assert.deepEqual(poses(job)[2], [920, 430, 270]);
  await next().click();
  await page
    .getByText(/1 piece of this part turned against its grain/)
    .waitFor();
  await page.getByText("No faults").waitFor();
});

test("a part that is dropped on the list of sheets goes to a free place there, and never vanishes", async () => {
  const job = await open("sheets");
  await saving(() => press(page, "Add a sheet"));
  await button(/^Sheet 1/).click();
  const other = await middleOf(button(/^Empty sheet/));
  await carry(
    await onPage(page, SECOND),
    await middleOf(page.locator("footer")),
  );
  await saving(async () => carry(await onPage(page, SECOND), other));
  await button(/^Sheet 1/).click();
  await tap(page, FIRST);
  await press(page, "Move to…");
  await shoot(page, "hand-move-to");
  await saving(() =>
    page
      .getByRole("dialog")
      .getByRole("button", { name: /^Sheet 2/ })
      .click(),
  );
  assert.deepEqual(poses(job, 0), [[700, 100, 0]]);
  assert.deepEqual(poses(job, 1), [
    [20, 20, 0],
    [20, 130, 0],
  ]);
  await page.reload();
  await page.getByRole("button", { name: /^Sheet 2/, pressed: true }).waitFor();
  assert.ok(await next().isEnabled());
});

test("the tray holds up the programs until it is empty or left out, and takes new parts", async () => {
  const job = await open("tray");
  const tray = page.getByRole("region", { name: "Tray" });
  await saving(async () =>
    carry(await onPage(page, SLAT), await middleOf(tray)),
  );
  await page.getByText("The tray holds 1 part to place").waitFor();
  assert.ok(await next().isDisabled());
  await shoot(page, "hand-tray");
  const from = await middleOf(button("Place slat"));
  await saving(async () => carry(from, await onPage(page, [800, 400])));
  assert.ok(Math.hypot(poses(job)[2][0] - 740, poses(job)[2][1] - 370) < 3);

  const lying = poses(job);
  await tap(page, FIRST);
  await saving(() => press(page, "One more"));
  assert.deepEqual(poses(job), [...lying, [20, 130, 0]]);
  assert.match(job.text("job.toml"), /quantity = 3/);

  const { document } = await job.read("");
  await job.change({
    part: [
      ...document.part,
      { name: "tag", width: 50, height: 50, quantity: 2 },
    ],
  });
  await page.reload();
  await button("Update by hand").waitFor();
  await shoot(page, "hand-stale");
  await saving(() => press(page, "Update by hand"));
  await page.getByText("No part moved").waitFor();
  await saving(() => button("Place tag, 2 in the tray").tap());
  assert.deepEqual(poses(job).slice(0, 3), lying);
  await saving(() => press(page, "Leave out"));
  await next().click();
  await page.getByText("No faults").waitFor();
  assert.match(
    job.text("programs/setup.html"),
    /Left out of this nest, and not cut: 1 × tag/,
  );
});

test("a drawn clamp hatches the parts under it, and the search and the program keep clear of it", async () => {
  const job = await open("clamp");
  const lying = poses(job);
  await press(page, "Clamps");
  await saving(() => drag(page, [450, 480], [550, 280]));
  await page.getByText("1 hatched part").waitFor();
  assert.deepEqual(poses(job), lying);
  await shoot(page, "hand-clamp");
  await page.reload();
  await saving(() => press(page, "Remove clamp 1"));
  assert.ok(await next().isEnabled());
  for (const [name, text] of Object.entries({ X: "60", Y: "40", Length: "90" }))
    await page.getByLabel(`${name} of the clamp`).fill(text);
  await saving(() => type("Width of the clamp", "460"));
  await page.getByText("1 hatched part").waitFor();

  await press(page, "Search on from here");
  await page.getByText("1 hatched part").waitFor({ state: "detached" });
  await next().click();
  await page.getByText("No faults").waitFor();
  const [sheet] = JSON.parse(job.text("programs/layout.json")).sheets;
  assert.deepEqual(sheet.keep_out[0][2], [150, 500, 0]);
  assert.ok(sheet.placements.every((at) => at.x > 150));
});

test("parts can be moved while the server does not answer, and show that they are not checked", async () => {
  const job = await open("cut-off");
  const refuse = (route) => route.abort();
  await page.route("**/app/jobs/**", refuse);
  await drag(page, SECOND, [200, 100]);
  await page.getByText("are not checked").waitFor();
  assert.ok(await next().isDisabled());
  await page.keyboard.press("r");
  await press(page, "Bump left");
  await page.getByText("until then, parts can only be").waitFor();
  await shoot(page, "hand-cut-off");
  await page.unroute("**/app/jobs/**", refuse);
  await page.getByText("2 hatched parts").waitFor();
  assert.equal(poses(job)[1][2], 90);
  const others = shop.problems.filter((own) => !own.includes("ERR_FAILED"));
  shop.problems.splice(0, Infinity, ...others);
});

test("a saw's search shows its panels, and its nest their names, sizes and grain", async () => {
  const files = jobFile(
    'guillotine = "square"\nkerf = 3\nsheet = "2800x2070"\ntime = 600',
    part("door", 720, 396, 'quantity = 9\ngrain = "along"'),
    part("side", 900, 560, "quantity = 5"),
    part("shelf", 764, 530, "quantity = 7"),
  );
  const job = jobOf(shop, address, "saw", files);
  await job.write("POST", "/search");
  await page.goto(job.link);
  await written("door", "side", "shelf");
  await shoot(page, "saw-search");
  await press(page, "Stop and keep this");
  await page.getByText("Utilisation").waitFor();
  await page.evaluate(() => window.written.clear());
  const { sheets } = job.nest();
  const index = sheets.findIndex((own) =>
    own.placements.some((at) => at.part === "door"),
  );
  await button(new RegExp(`^Sheet ${index + 1}`)).click();
  await written("door", "720 × 396 mm");
  const door = sheets[index].placements.find((at) => at.part === "door");
  const way = door.rotation ? -1 : 1;
  await tap(page, [door.x + way * 360, door.y + way * 198]);
  await page.getByText("along the sheet").waitFor();
  await shoot(page, "saw-nest");
});

test("an offcut that goes on the rack shows its label once the programs are made", async () => {
  shop.run(
    ..."stock add 1000x500 --material stainless --thickness 2".split(" "),
  );
  const files = jobFile(
    `${LASER}\nrack = true\nmaterial = "stainless"\nthickness = 2\ntime = 0.05`,
    part("plate", 200, 100, ""),
  );
  const job = jobOf(shop, address, "racked", files);
  await job.search();
  await job.write("POST", "/programs");
  const [label] = JSON.parse(job.text("programs/layout.json")).sheets[0]
    .offcut_labels;
  await page.goto(job.link);
  await page.getByText(label).waitFor();
  await written(label, "plate");
  await shoot(page, "hand-offcut");
});

test("a confirmed sheet holds only its own material, and nesting again says what it would cut twice", async () => {
  for (const thickness of [3, 4])
    shop.run(
      ...`stock add 1000x500:3 --material brass --thickness ${thickness}`.split(
        " ",
      ),
    );
  const files = jobFile(
    `${LASER}\nrack = true\nmaterial = "brass"\ntime = 0.05`,
    part("plate", 200, 100, "thickness = 3"),
    part("slat", 120, 60, "thickness = 4\nquantity = 2"),
  );
  const job = jobOf(shop, address, "half-cut", files);
  await job.search();
  const plate = { part: "plate", x: 20, y: 20, rotation: 0, mirrored: false };
  await job.write("PUT", "/draft/0", [[plate]]);
  await job.write("POST", "/programs");
  const path = (await job.read("/programs"))[1].folder;
  assert.equal((await job.write("POST", "/confirm", { path })).refusal, null);
  await page.goto(job.link);
  const cut = button(/^Sheet 2 ✓ Cut/);
  await cut.waitFor();
  await carry(await onPage(page, FIRST), await middleOf(cut));
  await page.getByText("That sheet is of another material").waitFor();
  await saving(() => drag(page, FIRST, SECOND));
  assert.ok(poses(job)[0][0] > 300);
  await press(page, "Undo");
  await page.getByText("Undone: Move parts").waitFor();
  assert.deepEqual(poses(job), [[20, 20, 0]]);

  const toTray = { edit: "to-tray", sheet: 0, pieces: [0] };
  const refusalOf = async (nest) =>
    (await job.write("PUT", `/draft/${nest}/edit`, toTray)).refusal.message;
  assert.match(await refusalOf(0), /other numbers/);
  assert.match(await refusalOf(1), /confirmed as cut/);
  const stored = job.text("nest.json");
  await press(page, "Nest again");
  const dialog = page.getByRole("dialog");
  await dialog.getByText("would cut 2 parts a second time").waitFor();
  await dialog.getByText("2 × slat").waitFor();
  await shoot(page, "hand-cut-twice");
  await page.keyboard.press("Enter");
  await dialog.waitFor({ state: "detached" });
  assert.equal(await job.read("/search"), null);
  assert.equal(job.text("nest.json"), stored);
});

test("a nest that was arranged is updated by hand unless a search is asked for, which says what it has changed", async () => {
  const job = await open("told");
  const { sheets } = job.nest();
  sheets[0].placements[1].by_hand = { turn: 1 };
  await job.write("PUT", "/draft/0", [sheets[0].placements]);
  const lying = poses(job);
  await job.change({ sheet: "900x400:3" });
  await page.goto(job.link.replace(/nest$/, "setup"));
  await page.locator("button.primary", { hasText: "Update by hand" }).waitFor();
  await page.getByText("it may move every part").waitFor();
  await shoot(page, "hand-ways");
  await press(page, "Update this nest");
  const told = page.getByRole("status", { name: "What has changed" });
  await told.getByText(/Other stock is used: 1 sheet \(900/).waitFor();
  await told.getByText(/[123] parts? moved/).waitFor();
  await told.getByText("Your order of cutting is lost for 1 part").waitFor();
  await shoot(page, "hand-told");
  await press(page, "Bring it back");
  await page.locator("button.primary", { hasText: "Update by hand" }).waitFor();
  assert.deepEqual(poses(job), lying);
});
