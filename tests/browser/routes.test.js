// What the app's routes say of the rack, and what its papers hold.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { openShop } from "./harness.js";

const shop = await openShop();
const address = await shop.serve();
after(() => shop.close());

const run = (line) => shop.run(...line.split(" "));
const rack = () => JSON.parse(run("stock list --json"));
const STEEL = { post: "linuxcnc", material: "mild-steel", time: 0.1 };

async function posted(name, keys) {
  const job = await shop.job(address, name, keys);
  await job.nest();
  assert.equal((await job.write("POST", "/programs")).refusal, null);
  const confirm = (more) =>
    job.write("POST", "/confirm", { path: "programs", ...more });
  const paper = async (file) =>
    (await fetch(await job.resultAddress(`programs/${file}`))).text();
  return { ...job, confirm, paper };
}

test("a listed size comes from the rack first, and four confirmed sheets count as four", async () => {
  run("stock add 300x200:5 --material mild-steel --thickness 3");
  const part = [{ name: "lid", width: 280, height: 180, quantity: 4 }];
  const keys = { ...STEEL, thickness: 3, rack: true, sheet: "300x200", part };
  const { answer } = await (await posted("four", keys)).confirm();
  assert.match(answer.join(), /took +4 of S1/);
  assert.equal(rack()[0].count, 1);
});

test("an offcut keeps its label through an undo from a changed job, and a nest is warned when its remnant has gone", async () => {
  run("stock add 1000x500:1 --material mild-steel --thickness 6");
  const part = [{ name: "bar", width: 100, height: 400, quantity: 1 }];
  const keys = { ...STEEL, thickness: 6, rack: true, part };
  const remnants = () => rack().filter((entry) => entry.remnant);
  const first = await posted("first", keys);
  await first.confirm();
  const [{ label }] = remnants();
  await first.change({ gap: 9 });
  const confirmations = `${address}app/confirmations`;
  const [latest] = await (await fetch(confirmations)).json();
  await fetch(confirmations, {
    method: "DELETE",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ number: latest.number }),
  });
  assert.deepEqual(remnants(), []);
  await first.write("POST", "/undo");
  await first.confirm();
  assert.equal(remnants()[0].label, label);

  const second = await posted("second", keys);
  run(`stock remove ${label}`);
  const [{ progress }] = await second.read("/programs");
  assert.match(progress.diagnostics[0].message, /has left the rack/);
});

test("the set-up sheet has the job's name and date, its torches and its total, and credits the offcut", async () => {
  const job = await posted("Gate 7", {
    ...STEEL,
    post: "oxyfuel",
    thickness: 10,
    torches: 2,
    date: "2031-05-06",
    "hourly-rate": 90,
    sheet: "1000x500@100",
    part: [{ name: "pad", width: 100, height: 80, quantity: 2 }],
  });
  const page = await job.paper("setup.html");
  const fact = (name) =>
    new RegExp(`<dt>${name}</dt><dd>([^<]*)`).exec(page)[1];
  assert.equal(fact("Torches apart"), "250 mm");
  assert.ok(Number(fact("Material cost")) < 30, fact("Material cost"));
  const sum = Number(fact("Material cost")) + Number(fact("Machine cost"));
  assert.equal(fact("Total cost"), sum.toFixed(2));
  for (const file of ["setup.html", "labels.html", "sheet-01.ngc"])
    assert.match(await job.paper(file), /Gate 7[^]*2031-05-06/, file);
});

test("a saw's trimming step names its blank and the cut that made it", async () => {
  const job = await posted("panels", {
    post: "panel-saw",
    kerf: 4,
    time: 0.1,
    stages: 2,
    "first-cut": "x",
    rotations: "0",
    sheet: "1040x330",
    part: [
      { name: "door", width: 600, height: 300, quantity: 1 },
      { name: "rail", width: 390, height: 280, quantity: 1 },
    ],
  });
  assert.match(await job.paper("cuts.html"), /(door|rail) from cut \d+/);
});
