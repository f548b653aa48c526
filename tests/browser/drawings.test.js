import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import { closeDialog, enter, openShop, press, shoot, tap } from "./harness.js";

let shop, address;
before(async () => {
  shop = await openShop();
  address = await shop.serve();
});
afterEach(() => assert.deepEqual(shop.problems.splice(0), []));
after(() => shop.close());

async function jobOf(name, body) {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="400mm" height="100mm" viewBox="0 0 400 100">${body}</svg>`;
  const page = await shop.page(address);
  await page.getByLabel("Name of the job").fill(name);
  await page.getByLabel("Choose files").setInputFiles({
    name: `${name}.svg`,
    mimeType: "image/svg+xml",
    buffer: Buffer.from(svg),
  });
  return page;
}

test("one tap ties a sign's island in", async () => {
  const page = await jobOf(
    "sign",
    '<rect width="160" height="100"/><circle cx="80" cy="50" r="40" fill="white"/><circle cx="80" cy="50" r="25"/>',
  );
  await page.getByText("inside a hole").waitFor();
  await press(page, /^Set “Bridges to islands”/);
  await page.getByText("Tied the islands in with 2 bridges").waitFor();
  await page.getByText("160 × 100 mm, 2 holes").waitFor();
  await shoot(page, "drawings-bridges");
});

test("all faults show at once, and one tap cuts the sound parts, each as often as is wanted", async () => {
  const shapes =
    '<path d="M0 0l60 50V0L0 50z"/><path d="M130 0h30v50h-60V0h20"/><circle cx="220" cy="30" r="20"/><circle cx="300" cy="30" r="30"/>';
  const page = await jobOf(
    "mixed",
    `<g fill="none" stroke="black">${shapes}</g>`,
  );
  await page.getByText("It has 2 faults").waitFor();
  await shoot(page, "drawings-faults");
  await press(page, "Set “Skip unsound parts” to yes");
  await enter(page.getByLabel("How many of part 2"), "5");
  await page.getByText(/^Part 2, 60/).waitFor();
  await page.getByRole("status").getByText("6 parts").waitFor();
  await page.getByLabel("Cut part 1").uncheck();
  await page.getByRole("status").getByText("5 parts").waitFor();
  await shoot(page, "drawings-quantities");
  await page.getByLabel("Cut part 1").check();
  await page.getByRole("status").getByText("6 parts").waitFor();
});

test("a drawing is scaled by the true length of one line, twice over", async () => {
  const page = await jobOf(
    "small",
    '<rect y="80" width="48" height="20" fill="none" stroke="black"/>',
  );
  await press(page, "Enlarge small.svg");
  await tap(page, [24, 0]);
  await enter(page.getByLabel(/^True length, now 48/), "120");
  await page.getByText("✓ Scaled").waitFor();
  await tap(page, [120, 25]);
  await shoot(page, "drawings-length");
  await enter(page.getByLabel(/^True length, now 50/), "100");
  await page.getByText("✓ Scaled").waitFor();
  await closeDialog(page);
  await page.getByText("240 × 100 mm").waitFor();
});
