// This waits too long for CI. It uses a mock, so that it costs the real servers beside it no processor time.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { withVendor } from "../conformance/vendors/index.js";

test("a local server may read a prompt for more than five minutes", async (t) => {
  const { ada, mock } = await withVendor(t, "llama.cpp");
  mock.say(() => sleep(310_000, { text: "At last." }));
  assert.equal((await ada("ask", "Take your time")).text, "At last.");
});
