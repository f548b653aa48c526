// Jobs and fields for the tests of a job's second step.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const PLATES =
  '[[part]]\nname = "plate"\nwidth = 100\nheight = 60\nquantity = 2\n';

export function inConfig(shop, ...names) {
  return join(shop.folder, "config", ...names);
}

export function jobText(shop, name) {
  return readFileSync(inConfig(shop, "jobs", name, "job.toml"), "utf8");
}

export function machineText(shop, name) {
  return readFileSync(inConfig(shop, "machines", `${name}.toml`), "utf8");
}

/** Saves a job as the app would have left it. `samples` are drawings that it names. */
export function writeJob(shop, name, text, ...samples) {
  const folder = inConfig(shop, "jobs", name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "job.toml"),
    `format = 1\nnumbers-in = "mm"\n${text}`,
  );
  for (const sample of samples)
    copyFileSync(join("samples", sample), join(folder, sample));
}

/** Opens a job's step in a page that is open already. */
export async function visit(page, name, step = "setup") {
  await page.evaluate(
    (hash) => (location.hash = hash),
    `#/job/${name}/${step}`,
  );
  await page.getByRole("heading", { name, exact: true }).waitFor();
}

/** A setting's field, with the lines under it. */
export function setting(page, name) {
  return page.locator(`[data-setting="${name}"]`);
}

export function unfold(page, heading) {
  return page.locator("summary", { hasText: heading }).click();
}

export function focused(page, name) {
  return setting(page, name).locator(":focus").waitFor();
}
