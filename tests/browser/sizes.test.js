// Needs no browser: how typed lengths are checked.
import assert from "node:assert/strict";
import { test } from "node:test";

import {
  checkLength,
  checkLongLength,
} from "../../src/web/app/fields/sizes.js";

test("a bit of 3.175 mm is taken, and a side of 1.250 mm is questioned", () => {
  assert.doesNotThrow(() => checkLength("3.175"));
  assert.throws(() => checkLength("3,175"), /two ways/);
  assert.throws(() => checkLongLength("1.250", false), /two ways/);
  assert.doesNotThrow(() => checkLongLength("1.250", true));
});
