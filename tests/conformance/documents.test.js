// Documents that would hang, crash or exhaust a parser, given to the real program. And times, in the person's zone.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { person, scratch } from "./people.js";

/** Each page is its content stream, which is deflated. */
function pdf(pages) {
  const objects = ["<< /Type /Catalog /Pages 2 0 R >>", "", "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>"];
  objects[1] = `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, at) => `${4 + 2 * at} 0 R`).join(" ")}] >>`;
  for (const content of pages) {
    const packed = deflateSync(content, { level: 1 }).toString("latin1");
    objects.push(
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Resources << /Font << /F 3 0 R >> >> /Contents ${objects.length + 2} 0 R >>`,
      `<< /Length ${packed.length} /Filter /FlateDecode >>\nstream\n${packed}\nendstream`,
    );
  }
  let [text, table] = ["%PDF-1.4\n", `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`];
  for (const [at, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, "latin1");
}

const saying = (words) => `BT /F 12 Tf 72 400 Td (${words}) Tj ET\n`;

test("a document past a limit costs only itself or its page, prints no trace and leaves no file", async () => {
  const path = scratch();
  mkdirSync(path("temporary"));
  const ada = await person(path, "Ada", { TMPDIR: path("temporary"), RUST_BACKTRACE: "1" });
  const documents = {
    "swelling.pdf": [pdf([saying("heron"), saying("x").repeat(3_000_000), saying("otter")]), /page 2 could not/],
    "nested.html": ["<div>".repeat(1_000_000), /nested too deeply|was stopped/],
    "large.pdf": [Buffer.concat([pdf([saying("stoat")]), Buffer.alloc(65 << 20)]), /up to 64 MB/],
  };
  for (const [name, [bytes, problem]] of Object.entries(documents)) {
    writeFileSync(path(name), bytes);
    const { status, out, err } = await ada.run("--json", "file", "add", path(name));
    assert.deepEqual([status, err], [0, ""], name);
    assert.match(JSON.parse(out).warnings[0], problem);
  }
  assert.equal((await ada("search", "heron otter")).length, 1);
  assert.deepEqual(readdirSync(path("temporary")), []);
});

test("times are read and shown in the zone that TZ gives", async () => {
  for (const TZ of ["America/New_York", ":/usr/share/zoneinfo/America/New_York", "EST5EDT,M3.2.0,M11.1.0"]) {
    const ada = await person(scratch(), "Ada", { TZ });
    await ada("reminder", "save", "--title", "Call", "--at", "2031-07-01 21:00");
    assert.match((await ada("reminder", "list"))[0].due, /^2031-07-02T01:00/, TZ);
    assert.match((await ada.run("reminder", "list")).out, /2031-07-01 21:00/, TZ);
  }
});
