// What the benchmarks of the command line share.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export const PROGRAM = resolve(
  process.env.KERFLINE ?? "target/release/kerfline",
);

/** Runs kerfline, and gives its JSON. @param {string[]} words @returns {any} */
export function answerTo(words) {
  const { stdout, stderr, error } = spawnSync(PROGRAM, [...words, "--json"], {
    encoding: "utf8",
  });
  if (!stdout) throw error ?? new Error(stderr);
  return JSON.parse(stdout);
}

/** Prints a row of a Markdown table. @param {...unknown} cells */
export function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

/** @param {...string} titles */
export function printTitles(...titles) {
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}

/** @param {number[]} values */
export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * Draws whole numbers, the same ones in every run, by Park and Miller's generator.
 * @returns {(least: number, most: number) => number}
 */
export function dice() {
  const MODULUS = 2147483647;
  let state = 1;
  return (least, most) => {
    state = (state * 48271) % MODULUS;
    return least + Math.floor((state / MODULUS) * (most - least + 1));
  };
}
