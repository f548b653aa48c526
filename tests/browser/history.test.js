// Work is never lost, and the screen is true.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { drag, enter, openShop, press, shoot } from "./harness.js";

let shop, address;
before(async () => (address = await (shop = await openShop()).serve()));
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const inJob = (...names) => join(shop.folder, "config/jobs", ...names);
const stored = (...names) => readFileSync(inJob(...names), "utf8");
const placements = (job) =>
  JSON.parse(stored(job, "nest.json")).nests[0].sheets[0].placements;
const middle = ({ x, y }) => [x + 40, y + 25];
const bar = (page) => page.locator(".job-bar");
const PLATES = {
  sheet: "600x400",
  time: 0.1,
  post: "linuxcnc",
  material: "mild-steel",
  thickness: 3,
  rotations: "0",
  part: [{ name: "plate", width: 80, height: 50, quantity: 6 }],
};

/** Of six plates, nested and with its programs made. */
async function postedJob(name, more) {
  const job = await shop.job(address, name, { ...PLATES, ...more });
  await job.nest();
  assert.equal((await job.write("POST", "/programs")).refusal, null);
  return job;
}

async function open(name, step, options) {
  const page = await shop.page(`${address}#/job/${name}/${step}`, options);
  await page.locator("main > *").first().waitFor();
  return page;
}

async function dragAside(page, name, to) {
  await drag(page, middle(placements(name)[0]), to);
}

test("an earlier nest and its programs stay as a run, which is compared and restored", async () => {
  const job = await postedJob("runs");
  const first = stored("runs", "programs/sheet-01.ngc");
  await job.change({ part: [{ ...PLATES.part[0], quantity: 9 }], gap: 8 });
  await job.nest();
  await job.write("POST", "/programs");
  assert.notEqual(stored("runs", "programs/sheet-01.ngc"), first);

  const page = await open("runs", "cut");
  await page.getByRole("link", { name: "Runs (2)" }).click();
  await page.getByRole("row", { name: "plate 6 pieces 9 pieces" }).waitFor();
  await page.getByRole("row", { name: /^Gap.* 8 mm$/ }).waitFor();
  await page.getByText("Save its programs").first().click();
  await shoot(page, "runs");
  const link = page.getByRole("link", { name: "sheet-01.ngc" }).first();
  const kept = await fetch(new URL(await link.getAttribute("href"), address));
  assert.equal(await kept.text(), first);

  await press(page, "Restore run 1");
  await page.getByText("Run 1 is restored").waitFor();
  assert.equal(stored("runs", "programs/sheet-01.ngc"), first);
  const program = await job.resultAddress("programs/sheet-01.ngc");
  assert.equal(await (await fetch(program)).text(), first);
  assert.match(stored("runs", "job.toml"), /quantity = 6/);
  await press(page, "Undo");
  await page.getByText("Undone: Restore run 1").waitFor();
  assert.equal(placements("runs").length, 9);
  assert.notEqual(stored("runs", "programs/sheet-01.ngc"), first);
});

test("a nest made by hand outlasts the primary buttons, and a new search is undone after a reload", async () => {
  const job = await postedJob("hand");
  const page = await open("hand", "nest");
  await dragAside(page, "hand", [450, 300]);
  await page.locator('button[title^="Undo: Move"]').waitFor();
  const places = () => placements("hand").map(({ x, y }) => [x, y]);
  const byHand = places();

  await page.goto(`${address}#/job/hand/parts`);
  await page.reload();
  for (const step of ["Parts", "Machine and stock", "Nest"]) {
    await page.locator(`[aria-current][aria-label="${step}"]`).waitFor();
    await page.locator("main footer .primary:visible").click();
  }
  await page.getByText("No faults").waitFor();
  assert.deepEqual(places(), byHand);

  await job.nest();
  assert.notDeepEqual(places(), byHand);
  await page.reload();
  await page.getByText("No faults").waitFor();
  await page.keyboard.press("Control+z");
  await page.getByText("Undone: Nest").waitFor();
  assert.deepEqual(places(), byHand);
});

test("the hourly rate changes no program and keeps a restart, and the feed keeps the order of a half-cut plate", async () => {
  const job = await postedJob("half", {
    date: "2020-02-02",
    part: [{ ...PLATES.part[0], quantity: 24 }],
  });
  const restart = { path: "programs", sheet: 1, part: 4 };
  const { answer } = await job.write("POST", "/restart", restart);
  const program = () => stored("half", "programs/sheet-01.ngc");
  const order = () => program().match(/outline of part \d+/g);
  const first = { program: program(), order: order() };

  await job.change({ "hourly-rate": 95, date: undefined });
  await job.write("POST", "/programs");
  assert.equal(program(), first.program);
  assert.ok(existsSync(inJob("half", answer.path)));

  await job.change({ feed: 300, tabs: 2 });
  await job.write("POST", "/programs");
  assert.match(program(), /F300/);
  assert.deepEqual(order(), first.order);
  assert.ok(!existsSync(inJob("half", answer.path)));
  assert.ok((await job.read("/run?number=2")).results.includes(answer.path));
});

test("a second tab is told that it is stale, and neither changes the nest nor saves a program that it does not show", async () => {
  const job = await postedJob("tabs");
  const cut = await open("tabs", "cut");
  const save = cut.getByRole("link", { name: "Save sheet-01.ngc" });
  await save.waitFor();
  const one = await open("tabs", "nest");
  const other = await open("tabs", "nest");
  const from = middle(placements("tabs")[1]);
  await dragAside(one, "tabs", [450, 300]);
  await one.locator('button[title^="Undo: Move"]').waitFor();
  const saved = stored("tabs", "nest.json");

  await drag(other, from, [450, 100]);
  await other.getByText("Your last change here is not saved").waitFor();
  await shoot(other, "stale");
  assert.equal(stored("tabs", "nest.json"), saved);
  await press(other, "Load it as it is now");
  await bar(other).getByText("✓ Saved").waitFor();

  await job.write("POST", "/programs");
  cut.on("download", () => shop.problems.push("a stale program was saved"));
  await save.click();
  await cut.getByText("The job has changed since this page").waitFor();
});

test("tabs of one browser hear of each other's changes at once", async () => {
  await postedJob("siblings");
  const one = await open("siblings", "nest");
  const [other] = await Promise.all([
    one.waitForEvent("popup"),
    one.evaluate(() => void open(location.href.replace(/nest$/, "cut"))),
  ]);
  await other.getByRole("link", { name: /^Save sheet/ }).waitFor();
  await dragAside(one, "siblings", [450, 300]);
  await other.getByText("The job has changed since this page").waitFor();
  assert.ok(await other.locator("main").evaluate((main) => main.inert));
});

test("a drag while the server is down shows as not saved, and is saved once it is back", async () => {
  await postedJob("down");
  const page = await open("down", "nest");
  const before = stored("down", "nest.json");
  await bar(page).getByText("✓ Saved").waitFor();
  await shop.stop();
  await dragAside(page, "down", [450, 300]);
  await page.getByText("Your last change is not saved").waitFor();
  await shoot(page, "server-down");
  assert.equal(stored("down", "nest.json"), before);
  await shop.serve(new URL(address).port);
  await bar(page).getByText("✓ Saved").waitFor();
  assert.ok(Math.abs(placements("down")[0].x - 410) < 3);
  const isOfOutage = (problem) => /ERR_CONNECTION/.test(problem);
  shop.problems.push(
    ...shop.problems.splice(0).filter((own) => !isOfOutage(own)),
  );
});

test("a double tap starts one sample and confirms once, and undo cannot move what is cut", async () => {
  const page = await shop.page(address);
  await page.getByRole("button", { name: "Try the sample" }).dblclick();
  await page.getByText("77 parts").waitFor();
  const samples = readdirSync(inJob()).filter((name) => /^Sample/.test(name));
  assert.deepEqual(samples, ["Sample"]);

  shop.run(
    ..."stock add 600x400:3 --material mild-steel --thickness 3".split(" "),
  );
  const job = await postedJob("once", { rack: true, sheet: [] });
  await page.goto(`${address}#/job/once/cut`);
  const confirm = page.getByRole("button", { name: "Confirm as cut" });
  await confirm.dblclick({ delay: 150 });
  await page.getByText("✓ Confirmed as cut").waitFor();
  assert.equal(JSON.parse(shop.run("stock", "list", "--json"))[0].count, 2);
  const { refusal } = await job.write("POST", "/undo");
  assert.match(refusal.message, /confirmed as cut/);
  assert.equal((await job.read("/card")).card.state, "cut");
});

test("every step, the list of jobs and the program name a list's own material", async () => {
  const job = await shop.job(address, "true", { ...PLATES, part: [] });
  const list =
    "name,width,height,quantity,material,thickness\nlid,80,50,2,stainless,6\n";
  await job.write("POST", "/files?name=lids.csv", list);
  await job.nest();
  const page = await open("true", "parts");
  for (const key of "12345") {
    await page.keyboard.press(key);
    await page.locator(`[aria-current][data-key="${key}"]`).waitFor();
    await page
      .locator("main :is(footer, .transport, .ruled)")
      .first()
      .waitFor();
    assert.match(
      await bar(page).innerText(),
      /Material stainless 6 mm\s+Machine LinuxCNC.*\s+Programs in millimetres/,
    );
  }
  assert.match(stored("true", "programs/sheet-01.ngc"), /stainless 6 mm/);
  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByRole("link", { name: /^true .*stainless 6 mm/ }).waitFor();
});

test("with Inches on, a job's pages and its program are both in inches, and so is the next job", async () => {
  await postedJob("inches");
  const page = await open("inches", "cut");
  await press(page, "Inches");
  await bar(page).getByText("inches", { exact: true }).waitFor();
  await page.getByText("23.622 × 15.748 in").waitFor();
  assert.match(stored("inches", "programs/sheet-01.ngc"), /\bG20\b/);
  await shop.job(address, "between", { ...PLATES, "output-units": "mm" });
  await page.getByRole("link", { name: "Jobs" }).click();
  await press(page, "Start empty");
  await bar(page).getByText("inches", { exact: true }).waitFor();
});

test("nothing goes on from a half-typed or refused field", async () => {
  await shop.job(address, "typed", { ...PLATES, "output-units": "mm" });
  const page = await open("typed", "setup");
  await page.clock.install();
  const thickness = page.getByLabel("Thickness (mm)");
  await thickness.fill("10");
  await page.clock.runFor(5000);
  await bar(page).getByText("Not saved yet").waitFor();
  assert.match(stored("typed", "job.toml"), /thickness = 3/);
  await thickness.press("End");
  await thickness.pressSequentially(" ga");
  await thickness.press("Enter");
  await bar(page).getByText("mild-steel 10 ga").waitFor();

  const gap = page.getByLabel(/^Gap/).first();
  await gap.fill("2o");
  await page.locator("footer .primary:visible").click();
  await page.locator(".field .trouble").waitFor();
  await page.getByRole("button", { name: "Cut", exact: true }).click();
  await shoot(page, "refused-field");
  assert.match(page.url(), /setup$/);
  assert.ok(!existsSync(inJob("typed", "nest.json")));
  await gap.press("Escape");
  await bar(page).getByText("✓ Saved").waitFor();

  // What is typed is saved before the button that ends the typing acts.
  await enter(gap, "7");
  await gap.fill("9");
  await page.locator("footer .primary:visible").click();
  await page.getByRole("link", { name: "Runs (1)" }).waitFor();
  assert.equal(JSON.parse(stored("typed", "nest.json")).nests[0].gap, 9);
});
