// The list of jobs.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { openShop, press, shoot } from "./harness.js";

let shop, address;
before(async () => (address = await (shop = await openShop()).serve()));
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const inJob = (...names) => join(shop.folder, "config/jobs", ...names);
const names = (page) => page.locator(".job-list strong").allInnerTexts();
const row = (page, name) =>
  page.locator(".job-list li", { has: page.getByText(name, { exact: true }) });
const usual = (part, more) => ({
  sheet: "600x400",
  time: 0.1,
  post: "linuxcnc",
  material: "mild-steel",
  thickness: 3,
  part: [{ width: 80, height: 50, quantity: 6, ...part }],
  ...more,
});

test("jobs show their state and picture, and are found by customer, part and state", async () => {
  await shop.job(address, "Gate", usual({ name: "hinge", customer: "Smith" }));
  const posted = await shop.job(address, "Rail", usual({ name: "foot" }));
  await posted.nest();
  await posted.write("POST", "/programs");
  const changed = await shop.job(address, "Sign", usual({ name: "back" }));
  await changed.nest();
  await changed.change({ gap: 9 });

  const page = await shop.page(address);
  await row(page, "Gate").getByText("Not nested").waitFor();
  await row(page, "Rail").getByText("Programs made").waitFor();
  await row(page, "Sign").getByText("Changed since its nest").waitFor();
  await page.locator(".job-list canvas").nth(2).waitFor();
  await shoot(page, "jobs");
  const search = page.getByRole("searchbox");
  for (const [words, found] of [
    ["smith", ["Gate"]],
    ["FOOT steel", ["Rail"]],
    ["brass", []],
  ]) {
    await search.fill(words);
    assert.deepEqual(await names(page), found);
  }
  await search.fill("");
  await page.getByLabel("State").selectOption("changed");
  assert.deepEqual(await names(page), ["Sign"]);
});

test("a job is copied, renamed, archived and deleted, and the last three are undone", async () => {
  const job = await shop.job(address, "Bin", usual({ name: "lid" }));
  await job.nest();
  await job.write("POST", "/programs");
  const page = await shop.page(address);
  await page.getByRole("button", { name: "Copy Bin" }).dblclick();
  await row(page, "Bin copy").getByText("Nested").waitFor();
  assert.ok(!existsSync(inJob("Bin copy (2)")));

  await press(page, "Rename Bin");
  const name = page.getByLabel("New name");
  await name.fill("bin COPY");
  await name.press("Enter");
  await page.getByText(/There is a job .* already/).waitFor();
  await name.fill("Skip");
  await name.press("Enter");
  await row(page, "Skip").waitFor();
  await press(page, "Undo");
  await row(page, "Bin").getByText("Programs made").waitFor();
  await press(page, "Rename Bin");
  await name.fill("Skip");
  await press(page, "Rename");
  await row(page, "Skip").getByRole("link").click();
  await page.locator("main footer").waitFor();
  await page.keyboard.press("5");
  await page.getByRole("link", { name: /^Save sheet/ }).waitFor();
  const program = readFileSync(inJob("Skip/programs/sheet-01.ngc"), "utf8");
  assert.match(program, /Skip/);
  assert.doesNotMatch(program, /Bin/);

  await page.getByRole("link", { name: "Jobs" }).click();
  for (const verb of ["Archive", "Delete"]) {
    await press(page, `${verb} Skip`);
    await row(page, "Skip").waitFor({ state: "detached" });
    await press(page, "Undo");
    await row(page, "Skip").getByText("Programs made").waitFor();
  }
  await press(page, "Delete Skip");
  await row(page, "Skip").waitFor({ state: "detached" });
  await page.reload();
  await page.getByLabel("Show").selectOption("deleted");
  await press(page, "Bring back Skip");
  await page.getByText("“Skip” is back").waitFor();
  assert.ok(existsSync(inJob("Skip/programs/sheet-01.ngc")));
});

test("deleting a job frees the pieces that it has planned, until it is brought back", async () => {
  const ordered = usual({ name: "lug", customer: "Jones" }, { rack: true });
  const job = await shop.job(address, "Lugs", ordered);
  await job.nest();
  await job.write("POST", "/programs");
  const waiting = async () => {
    const { orders } = await (await fetch(`${address}app/orders`)).json();
    return orders[0].lines[0].waiting;
  };
  assert.equal(await waiting(), 0);
  const page = await shop.page(address);
  await press(page, "Delete Lugs");
  await page.getByText("“Lugs” is deleted").waitFor();
  assert.equal(await waiting(), 6);
  await press(page, "Undo");
  await row(page, "Lugs").waitFor();
  assert.equal(await waiting(), 0);
});

test("the step Cut learns the machine's folder, sends programs and restarts there, and says when the machine has others", async () => {
  shop.run(
    ..."machine add Table --profile linuxcnc-plasma --unit mm".split(" "),
  );
  const own = { post: undefined, machine: "Table" };
  const job = await shop.job(address, "Sent", usual({ name: "tab" }, own));
  await job.nest();
  const stick = join(shop.folder, "stick");
  mkdirSync(stick);
  const page = await shop.page(`${address}#/job/Sent/cut`);
  await page.getByText("Send programs straight to the machine").click();
  await page.getByLabel("Folder or stick").fill(stick);
  await page.keyboard.press("Enter");
  await press(page, "Send to machine");
  await page.getByText("✓ The programs are in").waitFor();
  assert.deepEqual(
    readFileSync(join(stick, "Sent/sheet-01.ngc")),
    readFileSync(inJob("Sent/programs/sheet-01.ngc")),
  );
  await press(page, "Restart…");
  await page.getByLabel("First part or contour to cut").fill("3");
  await page.keyboard.press("Enter");
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("button", { name: "Send to machine" }).click();
  await dialog.getByText("✓ The programs are in").waitFor();
  assert.equal(readdirSync(join(stick, "Sent/restart")).length, 1);
  await page.goto(`${address}#/`);
  await row(page, "Sent").getByText("Sent to the machine").waitFor();

  await job.change({ feed: 900 });
  await page.goto(`${address}#/job/Sent/cut`);
  await page.getByText("The machine has other programs of this job").waitFor();
  await page.keyboard.press("Control+z");
  await page.getByText("✓ These programs were sent").waitFor();
  const { runs } = await job.read("/runs");
  const sent = runs.map(({ programs }) => Boolean(programs.sent));
  assert.deepEqual(sent.slice(-2), [true, false]);

  await page.goto(`${address}#/`);
  await press(page, "Rename Sent");
  await page.getByLabel("New name").fill("Gone");
  await press(page, "Rename");
  await row(page, "Gone").waitFor();
  await page.goto(`${address}#/job/Gone/cut`);
  await press(page, "Send to machine");
  await page.getByText("✓ The programs are in").waitFor();
  const left = readdirSync(join(stick, "Sent")).sort();
  assert.deepEqual(left, ["restart", "sheet-01.ngc.old"]);
});
