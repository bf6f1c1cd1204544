// Images to attach, and what a vendor sees in one.
import { crc32, deflateSync } from "node:zlib";

export const GIF = Buffer.from("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7", "base64");

function numbers(...all) {
  const bytes = Buffer.alloc(4 * all.length);
  all.forEach((number, at) => bytes.writeUInt32BE(number, 4 * at));
  return bytes;
}

/** `pixels` makes the bytes of one row, three for each pixel. */
export function png(width, height, pixels = Buffer.alloc) {
  const chunk = (name, ...data) => {
    const body = Buffer.concat([Buffer.from(name), ...data]);
    return [numbers(body.length - 4), body, numbers(crc32(body))];
  };
  const rows = Array.from({ length: height }, () => [Buffer.alloc(1), pixels(3 * width)]).flat();
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    ...chunk("IHDR", numbers(width, height), Buffer.from([8, 2, 0, 0, 0])),
    ...chunk("IDAT", deflateSync(Buffer.concat(rows), { level: 1 })),
    ...chunk("IEND"),
  ]);
}

function measured(bytes) {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "\x89PNG") return { type: "image/png", side: Math.max(bytes.readUInt32BE(16), bytes.readUInt32BE(20)) };
  if (start === "GIF8") return { type: "image/gif", side: Math.max(bytes.readUInt16LE(6), bytes.readUInt16LE(8)) };
  if (!start.startsWith("\xff\xd8")) return { type: start === "RIFF" ? "image/webp" : "unknown" };
  let at = 2;
  while (![0xc0, 0xc2].includes(bytes[at + 1])) at += 2 + bytes.readUInt16BE(at + 2);
  return { type: "image/jpeg", side: Math.max(bytes.readUInt16BE(at + 5), bytes.readUInt16BE(at + 7)) };
}

/** Its true type and longest side, the type that the request claims, and its size as it was sent. */
export const image = (base64, claimed) => ({
  ...measured(Buffer.from(base64, "base64")),
  claimed,
  size: base64.length,
});

export const imageAt = (url) => image(url.slice(url.indexOf(",") + 1), url.slice("data:".length, url.indexOf(";")));
