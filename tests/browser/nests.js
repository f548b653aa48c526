// Jobs that are nested already, for the tests and benchmarks of the step Nest.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { routesOf } from "./harness.js";

/** Writes a job's files, each a name and a text. Gives its routes, its folder and ways to nest it and to read its nest. */
export function jobOf(shop, address, name, files) {
  const folder = join(shop.folder, "config/jobs", name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of files) writeFileSync(join(folder, file), text);
  const routes = routesOf(address, name);
  const text = (file) => readFileSync(join(folder, file), "utf8");
  return {
    ...routes,
    folder,
    text,
    link: `${address}#/job/${name}/nest`,
    nest: () => JSON.parse(text("nest.json")).nests[0],
    async search() {
      assert.equal((await routes.write("POST", "/search"))?.refusal, null);
      for (let state; (state = await routes.read("/search"));) {
        assert.equal(state.message, undefined);
        await setTimeout(30);
      }
    },
  };
}
