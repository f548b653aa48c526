import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { enter, openShop, press, routesOf, shoot } from "./harness.js";
import {
  PLATES,
  focused,
  inConfig,
  jobText,
  machineText,
  setting,
  unfold,
  visit,
  writeJob,
} from "./setup_harness.js";

const STEEL = 'material = "mild-steel"\nthickness = 6\n';
const BOARD = 'material = "plywood"\nthickness = 18\n';
const SYNTAX =
  /`|(^|[ (])--[a-z]|kerfline [a-z]+ |\.toml|\/tmp\/|\b[A-Z]{4,}=|“[a-z]+(-[a-z]+)+”/m;

let shop, address, page;
before(async () => {
  shop = await openShop();
  shop.run(..."machine add Plasma --profile qtplasmac --unit mm".split(" "));
  shop.run(..."machine add Inch --profile crossfire --unit in".split(" "));
  shop.run(
    ..."machine add Router --profile linuxcnc-router --unit mm".split(" "),
  );
  shop.run(..."machine set Plasma --overburn 2".split(" "));
  address = await shop.serve();
  page = await shop.page(address);
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const says = (name, words) =>
  setting(page, name).getByText(words).first().waitFor();
const machine = () => setting(page, "post").getByRole("combobox");
const way = (name) =>
  page.locator("footer").getByRole("button", { name, exact: true });

test("a setting shows its value in force and its source, follows in a picture, and goes back", async () => {
  writeJob(
    shop,
    "leads",
    `machine = "Plasma"\n${STEEL}dog-bones = true\n${PLATES}`,
  );
  await visit(page, "leads");
  await says("gap", "mm, automatic");
  await shoot(page, "settings-mm");
  await unfold(page, "Kerf and feed");
  await says("kerf", "mm, from the cut chart");
  await unfold(page, "Lead-ins and overburn");
  await says("lead-length", "6 mm, automatic");
  await says("overburn", "2 mm, from the machine");
  await page.getByLabel("Overburn (mm)").fill("5");
  await page.getByText("An arc of 6 mm, and 5 mm past the start").waitFor();
  await page.keyboard.press("Enter");
  await says("overburn", "Set for this job");
  await shoot(page, "settings-leads");
  await press(page, "Back to 2 mm");
  await says("overburn", "2 mm, from the machine");
  assert.equal(await page.getByLabel("Overburn (mm)").inputValue(), "");
  assert.doesNotMatch(jobText(shop, "leads"), /overburn/);

  // Of a router's settings, only the one that is set shows.
  assert.ok(await page.getByText("Passes and bits").isHidden());
  await page.getByLabel("Find a setting").fill("dog bone");
  await says("dog-bones", "no difference on this plasma machine");
  assert.ok(await setting(page, "overburn").isHidden());
  await shoot(page, "settings-search");
  await page.getByLabel("Find a setting").fill("onion");
  await page.getByText("No setting of this machine").waitFor();
});

test("on a machine in inches, no setting or refusal has a millimetre, a flag or a key", async () => {
  writeJob(shop, "inches", `machine = "Inch"\n${STEEL}${PLATES}`);
  await visit(page, "inches");
  await says("gap", "in, automatic");
  await shoot(page, "settings-inches");
  await page.getByLabel("Find a setting").fill("e");
  await says("join", "0.002 in");
  await enter(page.getByLabel("Tab width (in)"), "9");
  await says("tabs", "Expected 0.0004 in to 3.937 in, not 9 in");
  await says("tabs", "“Tab width” is");
  const words = await page.locator(".settings").innerText();
  assert.ok(words.length > 5000);
  assert.doesNotMatch(words, SYNTAX);
  assert.doesNotMatch(words, /\d ?mm\b/);
  await shoot(page, "settings-refused");
  await page.keyboard.press("Escape");
});

test("every kind of refusal is in the page's words, and has a button", async () => {
  const plasma = `machine = "Plasma"\n${STEEL}`;
  const cases = [
    `${plasma}chain = true\ntabs = 2`,
    `${plasma}torches = 2`,
    `${plasma}stages = 3`,
    `${plasma}rack = true\nsheet = []`,
    `${plasma}kerf = 99`,
    `${plasma}sheet = "200000x100"`,
    `${plasma}first-label = 30`,
    `${plasma}option = { nothing = 1 }`,
    `${plasma}consumable = "9A"`,
    `${plasma}as-drawn = true\ncrop = true`,
    'machine = "Plasma"\nmaterial = "cheese"\nthickness = 6',
    'machine = "Plasma"\nmaterial = "mild-steel"\nthickness = 300',
    `machine = "Router"\n${BOARD}tabs = 5\ntab-height = 30`,
    `machine = "Router"\n${BOARD}pass-depth = 0.01`,
    'post = "grbl-drag-knife"\nsheet = "500x500"\nfeed = 900\nkerf = 0\nthickness = 1',
    'post = "hpgl"\nsheet = "500x500"\nfeed = 900\nkerf = 0\nthickness = 1\nspot = 3',
    'machine = "Gone"',
  ];
  for (const [i, text] of cases.entries()) {
    writeJob(shop, `refused${i}`, `${text}\n${PLATES}`);
    const said = await routesOf(address, `refused${i}`).read("/settings");
    const { words, buttons } = await page.evaluate(async (refusal) => {
      const { trouble } = await import("/web/app/messages/messages.js");
      const box = trouble(refusal);
      return {
        words: box.textContent,
        buttons: box.querySelectorAll("button").length,
      };
    }, said.error ?? said);
    assert.equal((said.error ?? said).severity, "error", text);
    assert.doesNotMatch(words, SYNTAX);
    assert.ok(buttons > 0, words);
  }
});

test("a message on another step leads to its field, and a pocket too narrow for the bit is found before the search", async () => {
  writeJob(
    shop,
    "clash",
    `machine = "Plasma"\n${STEEL}time = 0.1\nchain = true\ntabs = 2\n${PLATES}`,
  );
  await visit(page, "clash", "nest");
  await page
    .locator("main")
    .getByRole("button", { name: "Nest", exact: true })
    .click();
  await press(page, "Go to “Tab width”");
  await focused(page, "tabs");
  await shoot(page, "settings-led");
  await setting(page, "tabs")
    .getByRole("button", { name: /^Back to/ })
    .click();
  await page.locator("footer").getByText("mm/min").waitFor();

  const rectangle = (x, y, width, height, id) =>
    `<g id="${id}"><rect x="${x}" y="${y}" width="${width}" height="${height}" fill="none" stroke="black" stroke-width="0.1"/></g>`;
  const drawing =
    rectangle(10, 10, 100, 60, "outline") + rectangle(30, 30, 40, 2, "groove");
  writeJob(
    shop,
    "pocket",
    `machine = "Router"\n${BOARD}tabs = 8\n[[part]]\nfile = "lid.svg"\nline = { "50,48" = "pocket:5" }\n`,
  );
  writeFileSync(
    inConfig(shop, "jobs/pocket/lid.svg"),
    `<svg xmlns="http://www.w3.org/2000/svg" width="120mm" height="80mm" viewBox="0 0 120 80">${drawing}</svg>`,
  );
  await visit(page, "pocket");
  await page
    .locator("footer")
    .getByText(/pocket.*narrow|narrow.*pocket/)
    .waitFor();
  assert.ok(await way("Nest").isDisabled());
  await shoot(page, "settings-pocket");
  await press(page, "Go to “Tool table”");
  await focused(page, "tool");
});

test("a remedy for a drawing is set for that drawing alone, and leads to its card's own field", async () => {
  const parts = '[[part]]\nfile = "gap.svg"\n[[part]]\nfile = "lug.dxf"\n';
  writeJob(shop, "one", `machine = "Plasma"\n${STEEL}${parts}`, "lug.dxf");
  writeFileSync(
    inConfig(shop, "jobs/one/gap.svg"),
    '<svg xmlns="http://www.w3.org/2000/svg" width="120mm" height="80mm" viewBox="0 0 120 80"><path d="M10 10H110V70H10V10.3" fill="none" stroke="black" stroke-width="0.1"/></svg>',
  );
  await visit(page, "one");
  await page
    .locator("footer")
    .getByRole("button", { name: /^Set “Join gaps up to”/ })
    .click();
  await page.locator("footer").getByText("mm/min").waitFor();
  const { document } = await routesOf(address, "one").read("");
  assert.deepEqual(
    [document, ...document.part].map((own) => "join" in own),
    [false, true, false],
  );

  writeJob(
    shop,
    "huge",
    `machine = "Plasma"\n${STEEL}[[part]]\nfile = "lug.dxf"\nscale = 1e5\n`,
    "lug.dxf",
  );
  await visit(page, "huge", "parts");
  await page
    .getByRole("button", { name: /^Go to “(Scale|Unit of the drawing)”/ })
    .first()
    .click();
  await page.locator(".card:has(.trouble, .notes) .wanted :focus").waitFor();
});

test("a job's set-up comes back with its machine, and what is kept for the machine holds for a new job", async () => {
  const own =
    'consumable = "45A"\nkerf = 1.7\nkeep-out = ["400,0,80x40"]\noption = { volts = 120 }\n';
  writeJob(shop, "setup", `machine = "Plasma"\n${STEEL}${own}${PLATES}`);
  await visit(page, "setup");
  await machine().selectOption("Inch");
  await page.getByLabel("Thickness (in)").waitFor();
  assert.doesNotMatch(jobText(shop, "setup"), /kerf|keep-out|volts|45A/);
  await machine().selectOption("Plasma");
  await page.getByLabel("Thickness (mm)").waitFor();
  for (const kept of ["45A", "1.7", "400,0,80x40", "volts"])
    assert.ok(jobText(shop, "setup").includes(kept), kept);

  const keep = async (name, words) => {
    await setting(page, name)
      .getByRole("button", { name: "Keep for this machine" })
      .click();
    await says(name, words);
  };
  for (const heading of [
    "Kerf and feed",
    "Table and clamps",
    "Options of the controller",
  ])
    await unfold(page, heading);
  await keep("kerf", "1.7 mm, from the cut chart");
  await keep("keep-out", "400, 0, 80 × 40 mm, from the machine");
  await shoot(page, "settings-clamps");
  await keep("option:volts", "120, from the machine");
  assert.doesNotMatch(jobText(shop, "setup"), /kerf|keep-out|volts/);

  // An older job with other values is touched last.
  writeJob(
    shop,
    "older",
    `machine = "Plasma"\n${STEEL}table = "900x900"\noption = { volts = 90 }\n${PLATES}`,
  );
  await fetch(`${address}app/jobs`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ name: "new" }),
  });
  assert.match(jobText(shop, "new"), /machine = "Plasma"/);
  assert.doesNotMatch(jobText(shop, "new"), /table|volts/);
  assert.match(
    machineText(shop, "Plasma"),
    /400mm,0mm,80mmx40mm.*volts = 120/s,
  );
});

test("a job's post and set-up become a machine, whose own script goes with its download", async () => {
  writeJob(
    shop,
    "bare",
    `post = "linuxcnc"\n${STEEL}sheet = "1000x500"\noption = { lift = 55 }\n${PLATES}`,
  );
  await visit(page, "bare");
  page.once("dialog", (dialog) => dialog.accept("Torch"));
  await press(page, "Keep as a machine…");
  await page.getByRole("link", { name: "Its settings and chart" }).waitFor();
  assert.match(machineText(shop, "Torch"), /1000mmx500mm.*lift = "55mm"/s);
  assert.doesNotMatch(jobText(shop, "bare"), /post|lift|sheet/);

  const script = `// The shop's own.\n${readFileSync("post/linuxcnc.rhai", "utf8")}`;
  writeFileSync(join(shop.folder, "own.rhai"), script);
  shop.run(..."machine set Torch --post own.rhai".split(" "));
  await page.getByRole("link", { name: "Its settings and chart" }).click();
  await page.getByRole("heading", { name: "Usual sheets" }).waitFor();
  await shoot(page, "settings-machine");
  assert.doesNotMatch(await page.locator("main").innerText(), SYNTAX);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    press(page, "Save its file"),
  ]);
  await page.getByRole("link", { name: "Machines" }).click();
  await page
    .locator("input[type=file][aria-label='Add from a file']")
    .setInputFiles({
      name: download.suggestedFilename().replace("Torch", "Twin"),
      mimeType: "application/zip",
      buffer: readFileSync(await download.path()),
    });
  await page.getByRole("heading", { name: "Twin" }).waitFor();
  const [, path] = /post = "(.*)"/.exec(machineText(shop, "Twin"));
  assert.equal(readFileSync(inConfig(shop, "machines", path), "utf8"), script);
});

test("a valid nest is gone on with, and a stale one is updated", async () => {
  writeJob(shop, "kept", `machine = "Plasma"\n${STEEL}time = 0.1\n${PLATES}`);
  const searches = [];
  page.on("request", (own) => {
    const route = /search.*/.exec(own.url())?.[0];
    if (route && own.method() === "POST") searches.push(route);
  });
  const goOn = async (name) => {
    await visit(page, "kept");
    await way(name).click();
    await page
      .getByRole("button", { name: "Make programs and dry-run" })
      .waitFor();
  };
  await goOn("Nest");
  await goOn("Go on with this nest");
  assert.deepEqual(searches, ["search"]);
  await visit(page, "kept");
  await way("Nest again").waitFor();
  await enter(page.getByLabel("Gap (mm)"), "9");
  await goOn("Update this nest");
  assert.deepEqual(searches, ["search", "search/further"]);
});

test("the materials of a list are shown in place of the job's, each with its kerf and feed", async () => {
  const part = (material, thickness) =>
    `${PLATES.replace("plate", material)}material = "${material}"\nthickness = ${thickness}\n`;
  writeJob(
    shop,
    "mixed",
    `machine = "Plasma"\nmaterial = "mild-steel"\nthickness = 3\n${part("stainless", 6)}${part("aluminium", 4)}`,
  );
  await visit(page, "mixed");
  await page
    .getByText("Every part is cut by its own material and thickness")
    .waitFor();
  for (const stock of ["stainless 6 mm", "aluminium 4 mm"])
    await page
      .getByRole("row", { name: new RegExp(`^${stock} 2 .* mm \\d+ mm/min`) })
      .waitFor();
  assert.doesNotMatch(await page.locator("main").innerText(), /mild.steel/);
  await shoot(page, "settings-materials");

  await unfold(page, "Kerf and feed");
  await says("feed", /\d mm\/min for stainless 6 mm/);
  await enter(page.getByLabel("Feed (mm/min)"), "2.500");
  await says("feed", "Write 2500 or 2.5");
  await enter(page.getByLabel("Feed (mm/min)"), "1500,5");
  const shared = /own “Feed” holds for all of .*stainless 6 mm/;
  await page.getByText(shared).waitFor();
  assert.match(jobText(shop, "mixed"), /feed = "1500.5"/);
  await enter(page.getByLabel("Price", { exact: true }), "0,150");
  await page.getByText("A sheet has the same price in all of").waitFor();
});

test("a material that another machine has leads there, and a metal that is cut as a plastic is told", async () => {
  shop.run(..."machine add CO2 --profile co2-laser --unit mm".split(" "));
  shop.run(..."machine add Fibre --profile fibre-laser --unit mm".split(" "));
  const job = 'machine = "CO2"\nmaterial = "5052"\nthickness = 3\n';
  writeJob(shop, "aliased", `${job}alias = ["5052=acrylic"]\n${PLATES}`);
  await visit(page, "aliased");
  await page.getByText("5052 is cut with the values for acrylic").waitFor();
  writeJob(shop, "astray", job + PLATES);
  await visit(page, "astray");
  await press(page, "Switch to Fibre");
  await page.getByText("This controller cannot mark: bend").waitFor();
});

test("choosing a material leaves a thickness that is being typed", async () => {
  writeJob(shop, "typing", `machine = "Plasma"\n${PLATES}`);
  await visit(page, "typing");
  const thickness = await page.getByLabel("Thickness (mm)").elementHandle();
  await setting(page, "material")
    .getByRole("combobox")
    .selectOption("stainless");
  await thickness.fill("4");
  await page.locator("datalist option").first().waitFor({ state: "attached" });
  await page.keyboard.press("Enter");
  await page.locator("footer").getByText("mm/min").waitFor();
  assert.match(jobText(shop, "typing"), /thickness = "4"/);
});
