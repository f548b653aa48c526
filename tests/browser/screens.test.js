// Every screen, in both themes and units: it fits, a screen reader finds its labels, its text can be read, and it has no flag.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";

import axe from "axe-core";

import { frame, openShop, press, routesOf, shoot } from "./harness.js";

const shop = await openShop();
const address = await shop.serve();
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

/** A plasma shop in millimetres, and a router shop in inches. */
const SHOPS = {
  mm: {
    profile: "qtplasmac",
    stock: "1250x750:5@90 --material mild-steel --thickness 3",
    keys: { material: "mild-steel", thickness: 3 },
  },
  in: {
    profile: "mach3-router",
    stock: "48x30in:5@40 --material aluminium --thickness 0.08in",
    keys: { material: "aluminium", thickness: "0.08in", tabs: "0.15in" },
  },
};

/** Each with its address, what shows that it is drawn, and the buttons that open its dialogs. */
const SCREENS = [
  ["jobs", "", ".job-list canvas", ["Rename JOB"]],
  ["parts", "job/JOB/parts", "[role=grid] canvas", ["Add a shape"]],
  ["setup", "job/JOB/setup", "footer .facts", ["Quote…"]],
  ["nest", "job/JOB/nest", "canvas[data-view]", ["Keys"]],
  ["dry-run", "job/JOB/dry-run", ".findings", []],
  ["toolpath", "job/JOB/dry-run/toolpath", "canvas[data-view]", []],
  ["cut", "job/JOB/cut", ".ruled", ["Restart…", "Crooked plate…"]],
  ["runs", "job/JOB/runs", ".compared canvas", []],
  ["orders", "orders", "table", []],
  ["rack", "rack", "table", []],
  ["machines", "machines", ".card", []],
  ["machine", "machine/JOB", ".settings", []],
  ["program", "program", ".drop", []],
];

/** A machine, and a job with programs on it, both of this name. */
async function setUp(name, unit) {
  const { profile, stock, keys } = SHOPS[unit];
  shop.run("machine", "add", name, "--profile", profile, "--unit", unit);
  shop.run("stock", "add", ...stock.split(" "));
  const page = await shop.page(address);
  await page.getByLabel("Name of the job").fill(name);
  const files = ["bracket", "flange", "gusset", "lug", "ring"].map((part) => ({
    name: `${part}.dxf`,
    mimeType: "text/plain",
    buffer: readFileSync(join("samples", `${part}.dxf`)),
  }));
  await page.getByLabel("Choose files").setInputFiles(files);
  await page.getByText("5 parts", { exact: true }).waitFor();
  await page.close();
  const job = routesOf(address, name);
  const { document } = await job.read("");
  const part = document.part.map((own, i) => ({ ...own, quantity: 5 - i }));
  const order = { customer: `${name} & Sons`, due: "2099-03-31", rack: true };
  await job.change({ machine: name, part, time: 0.3, ...order, ...keys });
  await job.nest();
  await job.change({ gap: 8 });
  await job.nest();
  assert.equal((await job.write("POST", "/programs")).refusal, null);
}

async function faultsOf(page) {
  const { violations } = await page.evaluate(() =>
    globalThis.axe.run({ runOnly: ["wcag2a", "wcag2aa"] }),
  );
  const faults = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`),
  );
  const tooWide = await page.evaluate(() =>
    [...document.querySelectorAll("html, .page, dialog, aside")]
      .filter((own) => own.scrollWidth > own.clientWidth + 1)
      .map((own) => `too wide: ${own.tagName} ${own.className}`),
  );
  const text = await page.locator("body").innerText();
  const flags = text.match(
    /(^|\s)--[a-z].*|.*(\.toml|undefined|NaN|\[object).*/g,
  );
  return [...faults, ...tooWide, ...(flags ?? [])];
}

// The other two pairs add nothing but pictures.
const LOOKS = [
  ["mm", "light"],
  ["in", "dark"],
  ...(process.env.SCREENSHOTS
    ? [
        ["mm", "dark"],
        ["in", "light"],
      ]
    : []),
];
const NAMES = { mm: "Plasma", in: "Router" };
for (const unit of Object.keys(NAMES)) await setUp(NAMES[unit], unit);

for (const [unit, colorScheme] of LOOKS)
  test(`every screen is sound in ${unit} and the ${colorScheme} theme`, async () => {
    const page = await shop.page(address, { colorScheme });
    await page.evaluate(
      (own) => localStorage.setItem("inches", own),
      unit === "in",
    );
    await page.reload();
    await page.evaluate(axe.source);
    const faults = [];
    const look = async (name) => {
      await frame(page);
      await shoot(page, `screen-${name}-${unit}-${colorScheme}`);
      faults.push(...(await faultsOf(page)).map((own) => `${name}: ${own}`));
    };
    const named = (text) => text.replace("JOB", NAMES[unit]);
    for (const [name, place, sign, dialogs] of SCREENS) {
      const earlier = await page.locator("main").elementHandle();
      await page.goto(`${address}#/${named(place)}`);
      await earlier.waitForElementState("hidden");
      await page.locator("main").locator(sign).first().waitFor();
      await look(name);
      for (const opener of dialogs) {
        await press(page, named(opener));
        await page.locator("dialog[open]:not([aria-busy=true])").waitFor();
        await look(`${name}-${opener.match(/\w+/)[0].toLowerCase()}`);
        await page.keyboard.press("Escape");
      }
    }
    assert.deepEqual(faults, []);
  });

test("the theme is the PC's until the operator chooses one, which lasts", async () => {
  const page = await shop.page(address, { colorScheme: "dark" });
  const ground = () =>
    page.evaluate(
      () => getComputedStyle(document.documentElement).backgroundColor,
    );
  await page.locator(".drop").waitFor();
  assert.equal(await ground(), "rgb(20, 25, 31)");
  await press(page, "Dark theme");
  await page.reload();
  await page.locator(".drop").waitFor();
  assert.equal(await ground(), "rgb(241, 244, 247)");
});
