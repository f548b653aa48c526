// Needs no browser: it holds the texts in the source against the app's way of wording them.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { placeWords, plainly } from "../../src/web/app/messages/plain_words.js";
import { lengthOf, sidesOf } from "../../src/web/app/fields/sizes.js";

const COMMAND =
  /`|(^|[ (])--[a-z]|command line|kerfline (cut|nest|post|posts|check|inspect|stock|machine|material|orders|serve|view)\b/;
/** SQL, the kinds of file that only commands write, the way to rehearse a huge program, and the words of `Text::for_cli`. */
const NOT_FOR_THE_APP =
  /CREATE TABLE|from `kerfline (inspect|nest)`$|`kerfline check` writes it$|^start it with the line/;

/** Each string in the files under `src` that end so, outside comments, tests, the command line, its help and the manual's list of settings. */
function strings(extension) {
  const paths = readdirSync("src", { recursive: true }).filter(
    (path) =>
      path.endsWith(extension) &&
      !/^cli|^settings.(table|reference)|test/.test(path),
  );
  return paths.flatMap((path) => {
    const [code] = readFileSync(join("src", path), "utf8").split("mod tests {");
    const tokens = code.match(
      /\/\/.*|\/\*[^]*?\*\/|'\\?.'|"(?:[^"\\]|\\[^])*"/g,
    );
    return (tokens ?? [])
      .filter((token) => token.startsWith('"'))
      .map((token) => token.slice(1, -1).replaceAll('\\"', '"'));
  });
}

/** A template of `text!` as the app has it. */
function forTheApp(template) {
  return template
    .replace(/\{cli:[^}]*\}/g, "")
    .replace(/\{app:([^}]*)\}/g, "$1");
}

test("no text that can reach the app names a command or a flag", () => {
  const texts = strings(".rs").filter((text) => COMMAND.test(text));
  const sentences = texts.filter((text) => !NOT_FOR_THE_APP.test(text));
  assert.ok(sentences.length > 50);
  const shown = sentences.map(forTheApp).map(plainly);
  assert.deepEqual(
    shown.filter((text) => COMMAND.test(text)),
    [],
  );
});

test("a name in a message is not reworded", () => {
  assert.equal(
    plainly('the post cannot mark "the post `a`", so set `skip-bad`'),
    'the controller cannot mark "the post `a`", so set “skip bad”',
  );
});

test("no refusal of a setting shows how a file would spell it", () => {
  const asTitles = (text) => text.replace(/\{@?[a-z-]+=[^}]*\}/g, "“Title”");
  const isRefusal = (text) => /^expected |\{pass\}|\{[a-z-]+=/.test(text);
  const texts = strings(".rs").filter(isRefusal).map(forTheApp).map(asTitles);
  assert.ok(texts.length > 100);
  assert.deepEqual(
    texts.map(plainly).filter((text) => /[\w}]=/.test(text)),
    [],
  );
});

test("a place is named without its folders, and the job's own file not at all", () => {
  const places = [
    [[{ file: "job.toml" }, { line: 7 }, { file: "lug.dxf" }], "lug.dxf: "],
    [[{ file: "/home/a/parts.csv" }, { line: 7 }], "parts.csv: row 7: "],
    [[{ file: "Pasted rows.txt" }, { line: 3 }], "Pasted rows: "],
    [[{ file: "C:\\a\\machines\\Edge.toml" }], "The machine Edge: "],
    [[{ sheet: 2 }, { part: "/left" }], "sheet 2: /left: "],
  ];
  for (const [within, words] of places) assert.equal(placeWords(within), words);
});

test("stored lengths and sizes are read in any unit", () => {
  const lengths = ["3", "2cm", "1/2in", "1 1/2 in", '2"', "-5", "10ga", ""];
  assert.deepEqual(
    lengths.map((text) => Number(lengthOf(text).toFixed(6))),
    [3, 20, 12.7, 38.1, 50.8, -5, NaN, NaN],
  );
  assert.deepEqual(sidesOf("10 x 5in:2@90"), [254, 127]);
  assert.deepEqual(sidesOf("300mmx10in"), [300, 254]);
  assert.equal(sidesOf("box.dxf"), undefined);
});
