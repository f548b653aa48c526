import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import {
  closeDialog,
  enter,
  frame,
  openShop,
  press,
  shoot,
  tap,
} from "./harness.js";

let shop, address;
before(async () => {
  shop = await openShop();
  shop.run(
    ..."machine add router --profile grbl-router --unit mm --size 600x400".split(
      " ",
    ),
  );
  address = await shop.serve();
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const stored = (...names) =>
  readFileSync(join(shop.folder, "config", ...names), "utf8");

async function type(field, text) {
  await enter(field, text);
  await field.press("Tab");
}

test("a router's operator gives lines their operations, adds a drill, and gets a program for each bit", async () => {
  const entities =
    "0 LWPOLYLINE 8 0 70 1 10 0 20 0 10 200 20 0 10 200 20 120 10 0 20 120 " +
    "0 CIRCLE 8 cups 10 40 20 60 40 17.5 0 CIRCLE 8 DRILL_D12 10 100 20 60 40 2.5 0 CIRCLE 8 0 10 160 20 60 40 20";
  const door = `0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF `;
  const page = await shop.page(address);
  await page.getByLabel("Name of the job").fill("door");
  await page.getByLabel("Choose files").setInputFiles({
    name: "door.dxf",
    mimeType: "image/vnd.dxf",
    buffer: Buffer.from(door.replaceAll(" ", "\n")),
  });
  await page.getByText("2 holes, 1 pocket").waitFor();
  await page.getByText("Units, layers and more").click();
  assert.equal(
    await page.getByLabel("Depth of layer DRILL_D12").inputValue(),
    "12",
  );
  await page.getByLabel(/^Layer cups/).selectOption("pocket");
  await type(page.getByLabel("Depth of layer cups"), "13");
  await page.getByText("1 hole, 2 pockets").waitFor();
  await press(page, "Remember for router");
  await page.getByText("router uses these").waitFor();
  assert.match(stored("machines", "router.toml"), /cups.*pocket:13/);
  await type(page.getByLabel("Own tabs"), "6");
  await shoot(page, "operations-part");

  await press(page, "Enlarge door.dxf");
  await tap(page, [180, 60]);
  await page.getByLabel(/^This line/).selectOption("pocket");
  await type(page.getByLabel("Depth of this line"), "4");
  await page.getByRole("dialog").getByText("✓ Saved").waitFor();
  await shoot(page, "operations-line");
  await closeDialog(page);
  await page.getByText("200 × 120 mm, 3 pockets").waitFor();

  await press(page, "Next: machine and stock");
  await page
    .getByRole("combobox", { name: "Material", exact: true })
    .selectOption("plywood");
  await type(page.getByLabel("Thickness (mm)"), "18");

  await page.getByText(/too narrow for the 6 mm bit/).waitFor();
  await page.getByLabel("Kind of bit").selectOption("drill");
  await type(page.getByLabel("Diameter of the bit"), "5");
  await type(page.getByLabel("Number", { exact: true }), "2");
  await press(page, "Add the bit");
  await type(
    page.getByRole("group", { name: "T2" }).getByLabel("Spindle speed"),
    "5000",
  );
  await page
    .getByRole("combobox", { name: "Kind", exact: true })
    .selectOption("drill");
  await press(page, "Add the operation");
  await type(
    page.getByRole("group", { name: "drill" }).getByLabel("Peck"),
    "4",
  );
  await shoot(page, "operations-setup");
  await page.getByLabel("Search for").selectOption("3");
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await press(page, "Make programs and dry-run");
  await press(page, "Next bit");

  const pocket = page
    .getByRole("group", { name: "Operations" })
    .getByLabel("pocket");
  await pocket.waitFor();
  const picture = async () => {
    await frame(page);
    return page
      .locator("canvas[data-view]")
      .evaluate((canvas) => canvas.toDataURL());
  };
  const whole = await picture();
  await shoot(page, "operations-dry-run");
  await pocket.uncheck();
  assert.notEqual(await picture(), whole);
  await pocket.check();
  assert.equal(await picture(), whole);

  await press(page, "Edit the toolpath");
  await press(page, "Skip");
  const [{ parts, sheets }] = JSON.parse(
    stored("jobs", "door", "nest.json"),
  ).nests;
  const [at] = sheets[0].placements;
  // A corner of a pocket, which is on the sheet where its piece is turned to.
  const [x, y] = parts[0].pockets[0].outer[0];
  const cos = Math.cos((at.rotation * Math.PI) / 180);
  const sin = Math.sin((at.rotation * Math.PI) / 180);
  await tap(page, [at.x + x * cos - y * sin, at.y + x * sin + y * cos]);
  await page.getByText("drilled hole cannot be skipped").waitFor();
  assert.doesNotMatch(stored("jobs", "door", "nest.json"), /skips/);
  await press(page, "Make programs and dry-run");
  await press(page, "Edit the toolpath");
  await page.getByText("or tap a piece for more").waitFor();
  await press(page, "Make programs and dry-run");

  await press(page, "Next: cut");
  await page.getByText("Save sheet-01-1-T2.nc").waitFor();
  assert.match(
    stored("jobs", "door", "programs", "sheet-01-1-T2.nc"),
    /M3 S5000[^]*Z-4.000[^]*Z-8.000[^]*Z-12.000/,
  );
});
