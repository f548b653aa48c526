import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { closeDialog, enter, openShop, press, shoot } from "./harness.js";

let shop, address;
before(async () => (address = await (shop = await openShop()).serve()));
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const stored = (...names) =>
  readFileSync(join(shop.folder, "config", ...names), "utf8");
const follow = (page, name) => page.getByRole("link", { name }).click();

async function saved(page, label) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText(label).first().click(),
  ]);
  return readFileSync(await download.path(), "utf8");
}

async function newJob(page, name, list) {
  await follow(page, "Jobs");
  await page.getByLabel("Name of the job").fill(name);
  await page.getByLabel("Choose files").setInputFiles({
    name: "parts.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(list),
  });
  await press(page, "Next: machine and stock");
}

async function cut(page) {
  await page.getByLabel("Search for").selectOption("3");
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await press(page, "Make programs and dry-run");
  await press(page, "Next: cut");
  return saved(page, /^Save sheet/);
}

test("an inch shop sets up a plasma table, corrects its kerf, cuts 10 gauge, uses a second machine, and finds the first unchanged", async () => {
  const page = await shop.page(address);
  await page.getByLabel("Which machine").selectOption("crossfire");
  await page.getByLabel("Which unit").selectOption("in");
  await page.getByLabel("Table along X").fill("48");
  await page.getByLabel("Table along Y").fill("30");
  await shoot(page, "first-run");
  await press(page, "Set it up");
  await page.getByText("First, your machine").waitFor({ state: "detached" });

  await follow(page, "Machines");
  await follow(page, /^crossfire/);
  const stick = join(shop.folder, "stick");
  mkdirSync(stick);
  await enter(page.getByLabel("Programs go to"), stick);
  const calibrate = page.getByRole("region", { name: "Calibrate" });
  await calibrate.getByLabel("Material").fill("A36");
  await calibrate.getByLabel("Thickness (in)").fill("10 ga");
  await press(page, "Make a square for the kerf");
  assert.match(await saved(page, "Save the program"), /G20/);
  await press(page, "Dry-run it");
  await shoot(page, "test-dry-run");
  await closeDialog(page);
  await page.getByLabel("The square measures (in)").fill("2.5");
  await press(page, "Keep its kerf");
  await page.getByText("cannot measure 2.5 in").waitFor();
  const uncalibrated = stored("machines", "crossfire.toml");
  await page.getByLabel("The square measures (in)").fill("1.8");
  await press(page, "Keep its kerf");
  await page
    .getByText(/kerf of 0.2 in, where the chart has 0.0\d+ in/)
    .waitFor();
  await press(page, "Leave the chart");
  assert.equal(stored("machines", "crossfire.toml"), uncalibrated);
  await page.getByLabel("The square measures (in)").fill("1.93");
  await press(page, "Keep its kerf");
  await page.getByText(/kerf of 0.07 in, in place of 0.0\d+ in/).waitFor();
  await page.getByRole("row", { name: /10ga 45A 0.07 .*measured/ }).waitFor();
  await shoot(page, "machine");
  const first = stored("machines", "crossfire.toml");

  await newJob(
    page,
    "Gate",
    "name,width,height,quantity,material\nplate,4 1/2,3,4,A36\n",
  );
  await enter(page.getByLabel("Thickness (in)"), "10 ga");
  await page.locator("footer").getByText("0.07 in").waitFor();
  await shoot(page, "setup-inches");
  const program = await cut(page);
  assert.match(
    program,
    /job Gate.*material A36 10 ga with 45A.*sheet 48 x 30 in.*kerf 0.07 in.*G20/s,
  );
  await press(page, "Send to machine");
  await page.getByText("✓ The programs are in").waitFor();
  assert.deepEqual(readdirSync(join(stick, "Gate")), ["sheet-01.nc"]);
  await shoot(page, "sent");

  await follow(page, "Machines");
  await page.getByLabel("Which machine").selectOption("co2-laser");
  await page.getByLabel("Which unit").selectOption("mm");
  await page.getByLabel("Its name").fill("Laser");
  await enter(page.getByLabel("Table along X"), "3.000");
  await page.getByText("Write 3000 or 3").waitFor();
  await enter(page.getByLabel("Table along X"), "600");
  await enter(page.getByLabel("Table along Y"), "400,0");
  await shoot(page, "machines");
  await press(page, "Set it up");
  await calibrate.getByLabel("Thickness (mm)").fill("3");
  await press(page, "Make a ladder of feeds");
  await page.getByRole("button", { name: /^8: / }).click();
  await page.getByText("✓ The chart now has").waitFor();
  await shoot(page, "ladder");
  await newJob(
    page,
    "Sign",
    "name,width (mm),height (mm),quantity,material\ntag,80,30,3,Lauan\n",
  );
  await page.getByLabel(/^Machine(?! and)/).selectOption("Laser");
  await page.getByLabel("Thickness (mm)").waitFor();
  await page.locator('[data-setting="post"] select:focus').waitFor();
  await page.getByText("What is Lauan?").waitFor();
  await page.getByLabel("Is cut as").selectOption("plywood");
  // The answer outlasts the check that a new thickness brings.
  const checked = page.waitForResponse(/machines-for/);
  await enter(page.getByLabel("Thickness (mm)"), "3");
  await checked;
  await press(page, "Remember");
  await page.locator("footer").getByText("mm/min").waitFor();
  assert.match(
    await cut(page),
    /material Lauan 3 mm.*sheet 600 x 400 mm.*G21/s,
  );

  assert.equal(stored("machines", "crossfire.toml"), first);
  await follow(page, "Jobs");
  await follow(page, /^Gate/);
  await press(page, "Cut");
  assert.equal(await saved(page, /^Save sheet/), program);
});

test("a list with no unit follows its job to a machine of the other unit, and clamps are typed in inches", async () => {
  const page = await shop.page(address);
  await newJob(page, "Tags", "name,width,height,quantity\ntag,20,10,2\n");
  const machine = page.getByLabel(/^Machine(?! and)/);
  await machine.selectOption("Laser");
  await page.getByLabel("Thickness (mm)").waitFor();
  assert.match(stored("jobs", "Tags", "job.toml"), /width = 20(\.0)?\n/);
  await machine.selectOption("crossfire");
  await page.getByText("are now read in inches").waitFor();
  assert.match(stored("jobs", "Tags", "job.toml"), /width = 508(\.0)?\n/);

  await follow(page, "Its settings and chart");
  const clamps = page.getByRole("group", { name: "Clamps" });
  await clamps.getByRole("button", { name: "+ Add one" }).click();
  for (const [i, text] of ["20", "0", "3", "1"].entries())
    await clamps.getByRole("textbox").nth(i).fill(text);
  await page.keyboard.press("Enter");
  await page.getByText("with 1 clamp").waitFor();
  assert.match(stored("machines", "crossfire.toml"), /20in,0in,3inx1in/);
});

test("a chart is changed, refused, imported and undone on its page, and a stale page is told", async () => {
  shop.run(..."machine add edge --profile qtplasmac --unit mm".split(" "));
  const page = await shop.page(`${address}#/machine/edge`);
  const other = await shop.page(`${address}#/machine/edge`);
  await other.getByRole("heading", { name: "Cut chart" }).waitFor();
  await press(page, "Change 3 with 45A");
  const form = page.getByRole("dialog");
  await form.getByLabel("Kerf (mm)").fill("0.05");
  await press(page, "Save");
  await form.getByText("far from a usual plasma kerf").waitFor();
  await shoot(page, "row");
  await form.getByLabel("Kerf (mm)").fill("1,35");
  await press(page, "Save");
  await page.getByRole("row", { name: /^3 45A 1.35 / }).waitFor();
  const chart = await saved(page, "Export CSV");

  await enter(other.getByLabel("Hourly rate"), "80");
  await other.getByText("changed somewhere else").waitFor();

  const send = (text) =>
    page
      .getByLabel("Import", { exact: true })
      .and(page.locator("input"))
      .setInputFiles({
        name: "mine.csv",
        mimeType: "text/csv",
        buffer: Buffer.from(text),
      });
  await send("Material;Thickness;Kerf;Speed\ncorten;4;1,6;fast\n");
  await page.getByText(/mine.csv: row 2/).waitFor();
  await send("Material;Thickness;Kerf;Speed\ncorten;4;1,6;2400\n");
  await page.getByRole("row", { name: /^4 1.6 2400/ }).waitFor();
  await press(page, "Undo the last change");
  await page.getByRole("row", { name: /^3 45A 1.35 / }).waitFor();
  assert.equal(await saved(page, "Export CSV"), chart);
});
