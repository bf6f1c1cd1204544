// What the mocks' rules are written in.
import { createHash } from "node:crypto";

export class Refusal extends Error {
  constructor(message, { status = 400, ...details } = {}) {
    super(message);
    Object.assign(this, { status, details });
  }
}

/** `details` are the status, and what else the vendor's error holds. */
export function refuseIf(isWrong, message, details) {
  if (isWrong) throw new Refusal(message, details);
}

/** The fields of an object that are not among the known ones, which are given with spaces between them. */
export const unknown = (object, known) => Object.keys(object ?? {}).filter((name) => !known.split(" ").includes(name));

/** As with real tokenizers, a digit costs as much as four letters. */
export function tokens(text) {
  const digits = text.replace(/\D/g, "").length;
  return digits + Math.ceil((text.length - digits) / 4);
}

export const signed = (value) => createHash("sha256").update(JSON.stringify(value)).digest("base64");

export const isPlainObject = (schema) =>
  schema?.type === "object" && !["anyOf", "oneOf", "allOf", "enum", "not"].some((name) => name in schema);

/** A stream splits a value wherever it likes. */
export const halves = (text = "") => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)].filter(Boolean);

export const event = (data) => `${data.type ? `event: ${data.type}\n` : ""}data: ${JSON.stringify(data)}\n\n`;
