import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";

import {
  drag,
  enter,
  openShop,
  press,
  routesOf,
  shoot,
  tap,
} from "./harness.js";

let shop, address;
before(async () => (address = await (shop = await openShop()).serve()));
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

const inJob = (...names) => join(shop.folder, "config/jobs", ...names);
const sample = (name) => [name, readFileSync(join("samples", name), "utf8")];
const placements = (job) =>
  JSON.parse(readFileSync(inJob(job, "nest.json"))).nests[0].sheets[0]
    .placements;
const card = (page, name) => page.getByRole("region", { name, exact: true });

async function drop(page, files) {
  await page.locator(".drop").waitFor();
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of files)
      transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/** Does something, and waits until it is saved. */
async function saving(page, act) {
  await Promise.all([
    page.waitForResponse((response) => response.request().method() === "PUT"),
    act(),
  ]);
}

function type(page, field, text) {
  return saving(page, () => enter(field, text));
}

function lines(...edges) {
  const line = ([x0, y0, x1, y1, layer = 0]) =>
    `0\nLINE\n8\n${layer}\n10\n${x0}\n20\n${y0}\n11\n${x1}\n21\n${y1}\n`;
  return `0\nSECTION\n2\nENTITIES\n${edges.map(line).join("")}0\nENDSEC\n0\nEOF\n`;
}

test("dropped files become a saved program, through a pin, a renest and a dry run", async (t) => {
  const page = await shop.page(address);
  await page.getByLabel("Name of the job").fill("Order 17");
  await shoot(page, "home");
  const list =
    "file,name,width,height,quantity\nC:\\\\parts\\\\gusset.dxf,,,,6\nflange,,,,5\nbracket.dxf,,,,6\n,plate,120,120,2\n";
  await drop(page, [
    ["order.csv", list],
    ...["bracket.dxf", "flange.dxf", "gusset.dxf", "ring.dxf"].map(sample),
  ]);
  await page.getByText("20 parts").waitFor();
  await type(page, card(page, "flange.dxf").getByLabel("Quantity"), "4");
  await page.reload();
  await page.getByText("19 parts").waitFor();
  await shoot(page, "parts");

  await press(page, "Next: machine and stock");
  await saving(page, () =>
    page.getByLabel(/^Machine(?! and)/).selectOption("linuxcnc-qtplasmac"),
  );
  await page.getByText("Checked:").waitFor();
  await saving(page, () =>
    page.getByLabel(/^Material/).selectOption("mild-steel"),
  );
  await page.locator("datalist option").first().waitFor({ state: "attached" });
  await type(page, page.getByLabel("Thickness (mm)"), "3");
  await press(page, "+ Other size");
  await page.locator(".sheets").getByLabel("Length").fill("1200");
  await page.locator(".sheets").getByLabel("Width").fill("700");
  await enter(page.locator(".sheets").getByLabel("Price"), "60");
  await saving(page, () => page.getByLabel("Search for").selectOption("600"));
  await page.getByText("3960 mm/min").waitFor();
  await shoot(page, "setup");

  // The search outlives a reload, and stops long before its ten minutes.
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await page.getByText("Density").waitFor();
  await page.reload();
  await page.getByText("Density").waitFor();
  await shoot(page, "search");
  await press(page, "Stop and keep this");
  const next = page.getByRole("button", { name: "Make programs and dry-run" });
  await next.waitFor();

  const middle = ({ x, y, rotation }) => [
    x + 60 * Math.SQRT2 * Math.cos(((rotation + 45) * Math.PI) / 180),
    y + 60 * Math.SQRT2 * Math.sin(((rotation + 45) * Math.PI) / 180),
  ];
  const nested = placements("Order 17");
  const [plate, other] = nested.filter((at) => at.part === "plate").map(middle);
  await saving(page, () => drag(page, plate, other));
  await page.getByText("hatched part").waitFor();
  await shoot(page, "clash");
  assert.ok(await next.isDisabled());
  const routes = routesOf(address, "Order 17");
  const { refusal } = await routes.write("POST", "/programs");
  assert.match(refusal.message, /sheet 1 has \d+ parts too near/);
  assert.ok(!existsSync(inJob("Order 17", "programs")));
  await page.keyboard.press("Control+z");
  await page.getByText("Undone: Move").waitFor();
  await next.click({ trial: true });
  assert.deepEqual(placements("Order 17"), nested);

  await saving(page, () => drag(page, plate, [950, 350]));
  await saving(page, () => page.keyboard.press("r"));
  await saving(page, () => press(page, "Pin"));
  const [pinned, edited] = [
    placements("Order 17").find((at) => at.pinned),
    placements("Order 17"),
  ];
  assert.ok(Math.hypot(middle(pinned)[0] - 950, middle(pinned)[1] - 350) < 3);
  await saving(page, () => drag(page, other, [1080, 150]));
  const moved = placements("Order 17");
  for (const answer of ["Reject", "Accept"]) {
    assert.deepEqual(placements("Order 17"), moved);
    await press(page, "Renest region");
    await drag(page, [820, 20], [1190, 690]);
    await page.getByText("less far").waitFor();
    await shoot(page, "renest");
    await (answer === "Accept"
      ? saving(page, () => press(page, answer))
      : press(page, answer));
  }
  const changed = placements("Order 17").filter(
    (at) => !edited.some((own) => JSON.stringify(own) === JSON.stringify(at)),
  );
  assert.deepEqual(
    [
      changed.length,
      changed[0].part,
      placements("Order 17").find((at) => at.pinned),
    ],
    [1, "plate", pinned],
  );
  assert.ok(middle(changed[0])[0] < 900);

  await next.click();
  await page.getByText("No faults").waitFor();
  await press(page, "Heat");
  await page.getByLabel("Time").fill("200");
  await shoot(page, "dry-run");
  await press(page, "Next: cut");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Save sheet-01.ngc" }).click(),
  ]);
  await shoot(page, "cut");
  const stick = join(shop.folder, "stick");
  mkdirSync(stick);
  await download.saveAs(join(stick, download.suggestedFilename()));
  writeFileSync(
    join(stick, "layout.json"),
    readFileSync(inJob("Order 17", "programs/layout.json")),
  );
  assert.deepEqual(
    JSON.parse(shop.run("check", "stick/sheet-01.ngc", "--json")).faults,
    [],
  );
  await t.test(
    "the judge passes it",
    { skip: !process.env.JUDGE && "JUDGE is not set" },
    () => {
      assert.match(
        execFileSync(process.env.JUDGE, ["cut", stick, "--plasma"], {
          encoding: "utf8",
        }),
        /"faults": \[\], "parts": 19/,
      );
    },
  );

  await press(page, "Restart…");
  await tap(page, [950, 350]);
  await press(page, "Make the program");
  await page.getByRole("link", { name: "Save the restart" }).waitFor();
  await shoot(page, "restart");
  const number =
    JSON.parse(
      readFileSync(join(stick, "layout.json")),
    ).sheets[0].placements.findIndex((at) => at.pinned) + 1;
  const [rest] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Dry-run it" }).click(),
  ]);
  await rest.getByText(`from part ${number})`).waitFor();
  const link = page.getByRole("link", { name: "Save the restart" });
  const program = await fetch(
    new URL(await link.getAttribute("href"), address),
  );
  assert.equal(
    /^\((?:hole|outline) .*/m.exec(await program.text())[0],
    `(outline of part ${number}: plate)`,
  );
  // The offer is withdrawn as soon as the number is another.
  await page.getByLabel("First part or contour to cut").fill("");
  await page
    .getByRole("link", { name: "Save the restart" })
    .waitFor({ state: "detached" });

  const sheet = await shop.page(
    await routes.resultAddress("programs/setup.html"),
  );
  await sheet.getByText("Material cost").waitFor();
  await shoot(sheet, "setup-sheet");
  assert.match(
    shop.run(
      "cut",
      inJob("Order 17", "job.toml"),
      "--effort",
      "0.05",
      "--out",
      "again",
    ),
    /parts +19/,
  );
});

test("a bad file gets a message beside it, and is mended there", async () => {
  const page = await shop.page(address);
  const open = lines(
    [0, 0, 4, 0],
    [4, 0, 4, 2],
    [4, 2, 0, 2],
    [0, 2, 0, 0.03],
    [1, 0.5, 1, 1.5, "<b>x"],
  );
  const list = "name,width,height,quantity\n<img src=x>,50,50,2\n";
  await drop(page, [
    ["open.dxf", open],
    ["quote.pdf", "%PDF-1.4"],
    ["odd.csv", "nothing,useful\n1,2\n"],
    ["list.csv", list],
  ]);
  await card(page, "quote.pdf").getByText("the PDF is damaged").waitFor();
  await page
    .locator(".wide", { hasText: "odd.csv" })
    .getByRole("alert")
    .waitFor();
  await card(page, "<img src=x>").getByText("50 × 50 mm").waitFor();
  const own = card(page, "open.dxf");
  await own.getByText("in inches it would measure").waitFor();
  await own.getByLabel(/^Units/).selectOption("in");
  await own.getByText(/0.762 mm gap/).waitFor();
  await shoot(page, "trouble");
  await type(page, own.getByLabel("Join gaps"), "1");
  await own.getByText("101.6 × 50.8 mm").waitFor();
  await saving(page, () =>
    own.getByLabel(/^Layer <b>x/).selectOption("ignore"),
  );
  await type(page, own.getByLabel("Quantity"), "lots");
  await own.getByText("Expected a whole number").waitFor();
  await card(page, "quote.pdf").getByRole("button", { name: "Remove" }).click();
  await page.getByText("3 parts", { exact: true }).waitFor();
  await press(page, "Inches");
  await own.getByText("4 × 2 in").waitFor();
  assert.match(
    readFileSync(inJob("open", "job.toml"), "utf8"),
    /"<b>x" = "ignore"/,
  );
  // The next job would start in this one's unit.
  await saving(page, () => press(page, "Inches"));
});

test("a drawing with pockets waits until each of their layers is given a role", async () => {
  const page = await shop.page(address);
  const square = (from, to, layer) => [
    [from, from, to, from, layer],
    [to, from, to, to, layer],
    [to, to, from, to, layer],
    [from, to, from, from, layer],
  ];
  await drop(page, [
    [
      "lid.dxf",
      lines(
        ...square(0, 200, "0"),
        ...square(20, 40, "Pocket"),
        ...square(60, 80, "CUT_Z-5"),
      ),
    ],
  ]);
  const own = card(page, "lid.dxf");
  await own.getByText(/"CUT_Z-5", "Pocket" are named for pockets/).waitFor();
  await shoot(page, "pockets");
  assert.equal(await own.getByLabel(/^Layer Pocket/).inputValue(), "");
  await saving(page, () =>
    own.getByLabel(/^Layer Pocket/).selectOption("ignore"),
  );
  await own.getByText(/"CUT_Z-5" is named for pockets/).waitFor();
  await saving(page, () =>
    own.getByLabel(/^Layer CUT_Z-5/).selectOption("cut"),
  );
  await own.getByText("200 × 200 mm, 1 hole").waitFor();
});

test("each side of a sheet keeps the unit that its field shows", async () => {
  const page = await shop.page(address);
  const job =
    'format = 1\nsheet = ["2500x1250MM", "96 x 48in:2@90", "2x1.5m"]\n';
  await drop(page, [["sides.toml", job], sample("lug.dxf")]);
  await press(page, "Next: machine and stock");
  const [lengths, widths] = ["Length", "Width"].map((label) =>
    page.locator(".sheets").getByLabel(label),
  );
  await type(page, widths.first(), "48in");
  assert.deepEqual(
    await lengths.evaluateAll((all) => all.map((own) => own.value)),
    ["2500", "2438.4", "2m"],
  );
  const sizes = readFileSync(inJob("sides", "job.toml"), "utf8").match(
    /[\d.m]+ ?x[^"]+/g,
  );
  assert.deepEqual(sizes, ["2500mmx48in", "96 x 48in:2@90", "2x1.5m"]);
});

test("a job on the rack is confirmed once, and the next remembers its choices", async () => {
  const page = await shop.page(`${address}#/rack`);
  for (const [label, text] of [
    ["Material", "stainless"],
    ["Thickness", "2"],
    ["Length", "2000"],
    ["Width", "1000"],
    ["Count", "3"],
  ])
    await page.getByLabel(label).fill(text);
  await press(page, "Add to the rack");
  await page.getByRole("cell", { name: "S1" }).waitFor();
  await page.goto(`${address}#/`);
  const job =
    'format = 1\nrack = true\nsheet = []\ntime = 0.3\npost = "grbl-laser"\nmaterial = "stainless"\nthickness = 2\n';
  await drop(page, [["racked.toml", job], sample("lug.dxf")]);
  await press(page, "Next: machine and stock");
  await page.locator("footer").getByRole("button", { name: "Nest" }).click();
  await page.getByText("Drag a part").waitFor();
  await page.keyboard.press("5");
  await press(page, "Confirm as cut");
  await page.getByText("must bear that label").waitFor();
  await page.reload();
  await page.getByRole("link", { name: "See the rack" }).click();
  await page.getByRole("cell", { name: /^R\w{7}\b/ }).waitFor();
  await shoot(page, "rack");
  assert.equal(JSON.parse(shop.run("stock", "list", "--json"))[0].count, 2);

  // More parts make the nest stale, and its programs are no longer offered.
  await page.goto(`${address}#/job/racked/parts`);
  await saving(page, () => press(page, "One more"));
  await page.keyboard.press("4");
  await page.getByText("The job has changed since it was nested").waitFor();
  const routes = routesOf(address, "racked");
  const program = await routes.resultAddress("programs/sheet-01.nc");
  assert.equal((await fetch(program)).status, 400);
  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByLabel("Name of the job").waitFor();
  await shoot(page, "jobs");
  await press(page, "Try the sample");
  await page.getByText("77 parts").waitFor();
  await page.keyboard.press("2");
  await page.getByRole("cell", { name: /^R\w{7}\b/ }).waitFor();
  assert.equal(
    await page.getByLabel(/^Machine(?! and)/).inputValue(),
    "grbl-laser",
  );
});

test("a revised drawing replaces the old one, and a change of the shop's defaults makes a nest stale", async () => {
  const page = await shop.page(address);
  const job =
    'format = 1\nsheet = "900x900"\ntime = 0.1\nscale = 2\nguillotine = "square"\n';
  await drop(page, [
    ["revised.toml", job],
    ["p.dxf", sample("lug.dxf")[1]],
  ]);
  await page.getByText("128 × 116 mm").waitFor();
  await drop(page, [
    ["p.dxf", sample("gusset.dxf")[1]],
    ["p.csv", "file,quantity\np.dxf,7\n"],
  ]);
  await page.getByText("kept as p earlier.dxf").waitFor();
  await card(page, "p.dxf").getByText("240 × 240 mm").waitFor();
  await page.getByText("7 parts").waitFor();
  await page.keyboard.press("3");
  await page.locator(".card").getByRole("button", { name: "Nest" }).click();
  await page.getByText("cannot be changed by hand").waitFor();
  const isStale = async () =>
    (await (await fetch(`${address}app/jobs/revised/draft`)).json()).is_stale;
  assert.equal(await isStale(), false);
  writeFileSync(
    join(shop.folder, "config/machine.toml"),
    "format = 1\nkerf = 4\n",
  );
  assert.equal(await isStale(), true);
  await page.goto(`${address}#/`);
  await page.getByLabel("Name of the job").waitFor();
  await drop(page, [sample("lug.dxf")]);
  await page.getByText("64 × 58 mm").waitFor();
});

test("a message is in the page's unit, and its button applies its remedy", async () => {
  const page = await shop.page(address);
  const open = lines(
    [0, 0, 400, 0],
    [400, 0, 400, 200],
    [400, 200, 0, 200],
    [0, 200, 0, 0.254],
  );
  await drop(page, [["gap.dxf", open]]);
  const own = card(page, "gap.dxf");
  await own.getByText(/0.254 mm gap/).waitFor();
  await press(page, "Inches");
  await own.getByText(/0.01 in gap/).waitFor();
  assert.doesNotMatch(await own.innerText(), /--[a-z]/);
  await shoot(page, "remedy");
  await saving(page, () =>
    own
      .getByRole("button", { name: "Set “Join gaps up to” to 0.0118 in" })
      .click(),
  );
  await own.getByText("15.748 × 7.874 in", { exact: true }).waitFor();
  assert.match(
    readFileSync(inJob("gap", "job.toml"), "utf8"),
    /join = "0.3mm"/,
  );
});

test("a nest is searched longer and takes more parts, and a pin stays through both", async () => {
  const page = await shop.page(address);
  const job = (lugs) =>
    `format = 1\nsheet = "300x300"\ntime = 0.3\npost = "grbl-laser"\nkerf = 0.2\nfeed = 900\n[[part]]\nfile = "lug.dxf"\nquantity = ${lugs}\n`;
  await drop(page, [["further.toml", job(4)], sample("lug.dxf")]);
  await page.getByText("64 × 58 mm").waitFor();
  await page.keyboard.press("3");
  await page.locator(".card").getByRole("button", { name: "Nest" }).click();
  await page.getByRole("button", { name: "Search on from here" }).waitFor();
  await page.keyboard.press("]");
  await saving(page, () => press(page, "Pin"));
  const pins = () => placements("further").filter((at) => at.pinned);
  const pinned = pins();
  assert.equal(pinned.length, 1);
  const search = async (name) => {
    const started = page.waitForResponse(/search\/further/);
    await press(page, name);
    assert.ok((await started).ok());
    while (await (await fetch(`${address}app/jobs/further/search`)).json())
      await page.waitForTimeout(50);
    await page.getByRole("button", { name: "Search on from here" }).waitFor();
  };
  await search("Search on from here");
  assert.deepEqual([placements("further").length, pins()], [4, pinned]);

  writeFileSync(inJob("further", "job.toml"), job(7));
  await page.reload();
  await page.getByText("Update it, or nest again").waitFor();
  await shoot(page, "update");
  await search("Update this nest");
  assert.deepEqual([placements("further").length, pins()], [7, pinned]);
});

test("a change to tabs, the feed or the hourly rate keeps the nest, and one to the kerf does not", async () => {
  const page = await shop.page(address);
  const job =
    'format = 1\nsheet = "300x300"\ntime = 0.1\npost = "grbl-laser"\nkerf = 0.2\nfeed = 900\n';
  await drop(page, [["kept.toml", job], sample("lug.dxf")]);
  await page.getByText("64 × 58 mm").waitFor();
  await page.keyboard.press("3");
  await page.locator(".card").getByRole("button", { name: "Nest" }).click();
  await page.getByRole("button", { name: "Nest again" }).waitFor();
  const { read, write, change, resultAddress } = routesOf(address, "kept");
  const program = async () =>
    fetch(await resultAddress("programs/sheet-01.nc"));
  await write("POST", "/programs");
  assert.match(await (await program()).text(), /F900/);
  const nested = placements("kept");
  assert.equal(nested[0].piece, 1);

  await change({ tabs: 1, feed: 700, "hourly-rate": 80 });
  assert.equal((await read("/draft")).is_stale, false);
  assert.equal((await program()).ok, false);
  await write("POST", "/programs");
  assert.match(await (await program()).text(), /F700/);
  assert.deepEqual(placements("kept"), nested);

  await change({ kerf: 0.3 });
  assert.equal((await read("/draft")).is_stale, true);
  assert.match(
    (await write("POST", "/programs")).refusal.message,
    /has changed/,
  );
});

test("it answers only its own pages, and keeps to its own folders", async () => {
  const status = (headers) =>
    new Promise((done) =>
      get(`${address}app/jobs`, { headers }, (response) =>
        done(response.resume().statusCode),
      ),
    );
  const asked = [
    {},
    { host: "shop.example" },
    { origin: "http://shop.example" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
  ];
  assert.deepEqual(
    await Promise.all(asked.map(status)),
    [200, 403, 403, 403, 403],
  );

  const send = (method, path, body) =>
    fetch(`${address}app/${path}`, {
      method,
      body: JSON.stringify(body),
      headers: { "content-type": "application/json" },
    });
  const name = await (await send("POST", "jobs", { name: "../out" })).json();
  assert.equal(name, "_out");
  writeFileSync(join(shop.folder, "config/other.dxf"), sample("lug.dxf")[1]);
  const routes = routesOf(address, name);
  await routes.write("POST", "/files?name=../../up.dxf", "x");
  assert.deepEqual(readdirSync(inJob(name)).sort(), [
    ".history",
    "_.._up.dxf",
    "job.toml",
  ]);
  for (const own of [
    { part: [{ file: "../../other.dxf" }] },
    { sheet: "../../other.dxf:2@5" },
    { part: [{ file: "*.*" }] },
    { "rack-file": shop.folder },
  ]) {
    assert.match(
      (
        await (
          await send("POST", "jobs/_out/look", { format: 1, ...own })
        ).json()
      ).message,
      /job's own folder/,
    );
  }
  for (const path of [
    await routes.resultAddress("../../other.dxf"),
    await routes.resultAddress("job.toml"),
    `${address}app/jobs/..%2F..%2Fconfig`,
  ])
    assert.equal((await fetch(path)).status, 400);
  const change = { document: { format: 1 }, name: "Change" };
  const stale = await routes.write("PUT", "", change, "old");
  assert.match(stale.refusal.message, /has changed since/);
  const large = await fetch(`${address}app/jobs/_out/files?name=large.dxf`, {
    method: "POST",
    body: new Uint8Array((64 << 20) + 1),
  });
  assert.deepEqual(
    [large.status, existsSync(inJob(name, "large.dxf"))],
    [413, false],
  );
  assert.ok(shop.run("serve").includes(address));
});
