// Draws a series of orders from each pool of pieces, and prints what keeping offcuts gains, as Abeysooriya (2017) measures it.
// Usage: node benches/leftovers.js INSTANCE.json:COPIES... A pool is so many copies of an instance, kerfline's own or sparrow's.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { answerTo, dice, mean, printRow, printTitles } from "./command.js";

const FOLDER = "out/leftovers";
const ORDERS = 30;

/** @typedef {number[][]} Piece Its corners. */

/** @param {string} instance @param {number} copies @returns {Piece[]} */
function poolOf(instance, copies) {
  const { items } = JSON.parse(readFileSync(instance, "utf8"));
  return items.flatMap((item) =>
    Array(copies * (item.quantity ?? item.demand)).fill(
      item.outer ?? item.shape.data,
    ),
  );
}

/** @param {Piece} piece */
function longerSide(piece) {
  const along = (axis) => piece.map((corner) => corner[axis]);
  const side = (axis) => Math.max(...along(axis)) - Math.min(...along(axis));
  return Math.max(side(0), side(1));
}

/** Writes the orders, and gives their files. @param {Piece[]} pool @param {number} side Of a sheet. */
function writeOrders(pool, side) {
  const draw = dice();
  return Array.from({ length: ORDERS }, (_, number) => {
    const left = [...pool];
    const items = Array.from({ length: draw(10, 50) }, (_, id) => {
      const [piece] = left.splice(draw(0, left.length - 1), 1);
      const outer = piece.map(([x, y]) => [x, y, 0]);
      return { id: `${id}`, quantity: 1, rotations: [0, 90, 180, 270], outer };
    });
    const sheets = [{ width: side, height: side, quantity: null }];
    const file = join(FOLDER, `order-${number}.json`);
    writeFileSync(file, JSON.stringify({ sheets, items }));
    return file;
  });
}

/** The parts' share of the stock that was bought, in percent, with no offcuts kept and with them. @param {Piece[]} pool */
function yieldsOf(pool) {
  const longest = Math.max(...pool.map(longerSide));
  const [side, least] = [2.25 * longest, 0.3 * longest];
  const flags = `--sheet ${side}x${side} --least-offcut ${least}x${least} --gap 0 --margin 0 --time 0.3`;
  const orders = writeOrders(pool, side);
  const policies = answerTo([
    "stock",
    "replay",
    ...orders,
    ...flags.split(" "),
  ]);
  if (policies.error) throw new Error(policies.error.message);
  return policies.map((policy) => 100 * policy.utilisation);
}

const pools = process.argv.slice(2).map((word) => word.match(/^(.+):(\d+)$/));
if (pools.length === 0 || pools.includes(null))
  throw new Error("give each pool as a file and its copies, as in fu.json:5");
mkdirSync(FOLDER, { recursive: true });
printTitles("Pool", "Keep nothing", "Keep offcuts");
const rows = pools.map(([, instance, copies]) => {
  const yields = yieldsOf(poolOf(instance, Number(copies)));
  printRow(basename(instance, ".json"), ...yields.map((own) => own.toFixed(1)));
  return yields;
});
const meanOf = (column) => mean(rows.map((row) => row[column])).toFixed(1);
printRow("Mean", meanOf(0), meanOf(1));
