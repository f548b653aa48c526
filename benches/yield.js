// Nests each instance that is named, one after another, and prints a table of the yields.
// Usage: node benches/yield.js SECONDS INSTANCE.json... The layouts are left in `out/yield`.
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";

import { answerTo, mean, printRow, printTitles } from "./command.js";

const LAYOUTS = "out/yield";

/** @param {string} instance @param {string} seconds @returns {{sheets: number, used_density: number, error?: {message: string}}} */
function nest(instance, seconds) {
  const layout = join(LAYOUTS, basename(instance));
  const budget = ["--time", seconds, "--threads", "2", "--seed", "1"];
  return answerTo(["nest", instance, ...budget, "--out", layout]);
}

const [seconds, ...instances] = process.argv.slice(2);
if (instances.length === 0)
  throw new Error("give the seconds for each instance, and then their files");
mkdirSync(LAYOUTS, { recursive: true });
printTitles("Instance", "Sheets", `Yield in ${seconds} s`);
const yields = [];
for (const instance of instances) {
  const name = basename(instance, ".json");
  const { sheets, used_density, error } = nest(instance, seconds);
  if (error) {
    printRow(name, "", error.message);
    process.exitCode = 1;
  } else {
    yields.push(100 * used_density);
    printRow(name, sheets, yields.at(-1).toFixed(2));
  }
}
printRow(`Mean of ${yields.length}`, "", mean(yields).toFixed(2));
