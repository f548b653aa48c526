// Times opening and searching a list of 1,000 jobs, each a nested copy of the sample.
import { cpSync } from "node:fs";
import { join } from "node:path";

import { frame, openShop, routesOf } from "../tests/browser/harness.js";

const JOBS = 1000;
const ROUNDS = 5;

/** In seconds. @param {() => unknown} work */
async function time(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const shop = await openShop();
const address = await shop.serve();
const page = await shop.page(address);
await page.getByRole("button", { name: "Try the sample" }).click();
await page.waitForURL(/parts$/);
const sample = routesOf(address, "Sample");
await sample.change({
  post: "linuxcnc",
  material: "mild-steel",
  thickness: 3,
  sheet: "2000x1000",
  time: 0.5,
});
await sample.nest();
const shelf = join(shop.folder, "config/jobs");
for (let number = 2; number <= JOBS; number++)
  cpSync(join(shelf, "Sample"), join(shelf, `Order ${number}`), {
    recursive: true,
  });

/** From a blank tab until the rows are drawn. */
async function open() {
  await page.goto("about:blank");
  return time(async () => {
    await page.goto(address);
    await page.waitForFunction(() => document.querySelector(".job-list li"));
    await frame(page);
  });
}

console.log(
  `first opening, which reads every job: ${(await open()).toFixed(2)} s`,
);
const openings = [];
for (let round = 0; round < ROUNDS; round++) openings.push(await open());
console.log(
  `later openings: ${openings.map((own) => own.toFixed(2)).join(", ")} s`,
);
await page.getByText(`of ${JOBS} jobs`).waitFor();
const search = await time(async () => {
  await page.getByRole("searchbox").fill("order 777 gusset");
  await frame(page);
});
await page.getByText("1 job", { exact: true }).waitFor();
console.log(`search: ${search.toFixed(2)} s`);
await shop.close();
