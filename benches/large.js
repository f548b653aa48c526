// Prints the time and memory that large generated jobs take. It needs GNU time. The files are left in `out/large`.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { PROGRAM, dice, printRow, printTitles } from "./command.js";

const FOLDER = "out/large";
const draw = dice();

/** @typedef {[number, number]} Point */
/** @typedef {[Point, Point]} Line */

/** @param {Point[]} corners @returns {Line[]} */
function sidesOf(corners) {
  return corners.map((at, i) => [at, corners[(i + 1) % corners.length]]);
}

/** So many stars of 20 lines, in rows of 250. @param {number} count @returns {Line[]} */
function stars(count) {
  const star = (_, number) => {
    const [x, y] = [50 * (number % 250), 50 * Math.floor(number / 250)];
    const corners = Array.from({ length: 20 }, (_, corner) => {
      const radius = corner % 2 ? draw(10, 14) : draw(18, 22);
      const angle = (corner * Math.PI) / 10;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
    return sidesOf(corners);
  };
  return Array.from({ length: count }, star).flat();
}

/** A plate with so many short lines on it, none touching another. @param {number} count @returns {Line[]} */
function scratchedPlate(count) {
  const scratches = Array.from({ length: count }, (_, number) => {
    const [x, y] = [10 + 5 * (number % 400), 10 + 5 * Math.floor(number / 400)];
    return [
      [x, y],
      [x + 2, y + draw(0, 2)],
    ];
  });
  const [width, height] = [2020, 20 + count / 80];
  const outline = sidesOf([
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ]);
  return [...outline, ...scratches];
}

/** A DXF in millimetres, with the lines in random order. @param {Line[]} lines */
function dxfOf(lines) {
  const point = (code, [x, y]) =>
    `${code}\n${x.toFixed(4)}\n${code + 10}\n${y.toFixed(4)}\n`;
  const entities = lines
    .map((line) => ({ line, place: draw(0, 1e9) }))
    .sort((a, b) => a.place - b.place)
    .map(
      ({ line }) => `0\nLINE\n8\n0\n${point(10, line[0])}${point(11, line[1])}`,
    );
  const header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n";
  return `${header}0\nSECTION\n2\nENTITIES\n${entities.join("")}0\nENDSEC\n0\nEOF\n`;
}

/** A cut list of ten panels in each of 200 sizes. */
function panels() {
  const row = (_, number) =>
    `panel ${number},${draw(150, 1200)},${draw(100, 800)},10\n`;
  return `name,width,height,quantity\n${Array.from({ length: 200 }, row).join("")}`;
}

/** Runs a command in the folder, and prints its row. @param {string} title @param {string} command @param {(answer: any) => string} outcomeOf */
function measure(title, command, outcomeOf) {
  const words = ["-f", "%e %M", PROGRAM, ...command.split(" "), "--json"];
  const options = { cwd: FOLDER, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync("time", words, options);
  if (status !== 0) throw error ?? new Error(stdout + stderr);
  const [seconds, kilobytes] = stderr.trim().split("\n").at(-1).split(" ");
  const takes = `${Number(seconds).toFixed(1)} s, ${Math.round(kilobytes / 1000)} MB`;
  printRow(title, takes, outcomeOf(JSON.parse(stdout)));
}

/** @param {string} title @param {Line[]} lines */
function inspect(title, lines) {
  writeFileSync(join(FOLDER, "drawing.dxf"), dxfOf(lines));
  measure(title, "inspect drawing.dxf", ({ parts }) => `${parts.length} read`);
}

mkdirSync(FOLDER, { recursive: true });
printTitles("Job", "Takes", "Outcome");
writeFileSync(join(FOLDER, "panels.csv"), panels());
measure(
  "2,000 panels for a saw",
  "cut panels.csv --post panel-saw --kerf 4 --sheet 2800x2070 --time 10 --out panels",
  ({ nests: [nest] }) =>
    `${nest.sheets} sheets, ${(100 * nest.utilisation).toFixed(1)}% full`,
);
inspect("100,000 lines that form 5,000 parts", stars(5000));
inspect("1,000,000 lines that form 50,000 parts", stars(50000));
inspect("100,000 stray lines on one plate", scratchedPlate(100000));
