// Prints the licence notices of the libraries that are built into kerfline on this system.
// It fails if one has a licence that is not known to suit a release under MIT.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";

/** @typedef {{name: string, version: string, license: string, authors: string[], repository?: string, manifest_path: string}} Library */

const ACCEPTED = [
  "0BSD",
  "Apache-2.0",
  "BSD-2-Clause",
  "BSD-3-Clause",
  "CC0-1.0",
  "MIT",
  "MPL-2.0",
  "MPL-2.0+",
  "Unicode-3.0",
  "Zlib",
];
/** Libraries keep those of their fonts, tables and C code in subfolders. */
const NOTICE_FILE = /licen[cs]e|^copying|^copyright|^notice/i;
const RULE = "=".repeat(79);

const INTRODUCTION = `kerfline contains the libraries below, unchanged. Each is listed with its
licence, its authors and the place of its source, and the texts of their
licences follow. A library that is named with no text publishes none of its own,
and has the standard text of its licence, as it stands here for others.

kerfline also contains SQLite, which is in the public domain, and Rust's
standard library, whose notices are in NOTICES-rust.html.`;

/** @param {string} program @param {string} words */
function run(program, words) {
  const options = { encoding: "utf8", maxBuffer: 1 << 28 };
  return execFileSync(program, words.split(" "), options);
}

/** Without those that only build or test it. @returns {Library[]} */
function builtInLibraries() {
  const tree = run(
    "cargo",
    "tree --locked --edges normal,no-proc-macro --prefix none",
  );
  const used = new Set(tree.match(/^\S+ v\S+/gm));
  const host = run("rustc", "--print host-tuple").trim();
  const { packages } = JSON.parse(
    run(
      "cargo",
      `metadata --locked --format-version 1 --filter-platform ${host}`,
    ),
  );
  return packages.filter(
    ({ name, version }) =>
      name !== "kerfline" && used.has(`${name} v${version}`),
  );
}

/** @param {string} expression As in "(MIT OR Apache-2.0) AND Unicode-3.0". */
function isAccepted(expression) {
  const offersOne = (/** @type {string} */ choices) =>
    choices.split(/[\s/()]+/).some((name) => ACCEPTED.includes(name));
  return expression.split(" AND ").every(offersOne);
}

/** @param {Library} library @returns {{title: string, text: string}[]} */
function noticesOf({ name, manifest_path }) {
  const folder = dirname(manifest_path);
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !path.endsWith(".rs") && !path.startsWith("tests"))
    .map((path) => ({
      title: `${name} (${path})`,
      text: readFileSync(join(folder, path), "utf8")
        .replaceAll("\r", "")
        .trim(),
    }));
}

/** @param {Library} library */
function entryOf({ name, version, license, authors, repository }) {
  const lines = [`${name} ${version}: ${license}`, ...authors, repository];
  return lines.filter(Boolean).join("\n    ");
}

const libraries = builtInLibraries();
const doubtful = libraries.filter((own) => !isAccepted(own.license ?? ""));
if (doubtful.length > 0)
  throw new Error(`check the licence of ${doubtful.map(entryOf).join("\n")}`);

/** Many libraries have the same text, which then stands once. @type {Map<string, string[]>} */
const titlesByText = new Map();
for (const { title, text } of libraries.flatMap(noticesOf))
  titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);

console.log([INTRODUCTION, ...libraries.map(entryOf)].join("\n\n"));
for (const [text, titles] of titlesByText)
  console.log(["", RULE, ...titles, RULE, "", text].join("\n"));
