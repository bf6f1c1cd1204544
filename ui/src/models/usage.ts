import type { Usage } from "../backend/commands";

export function describeUsage({ input, output }: Usage): string {
  return `${input.toLocaleString()} tokens in, ${output.toLocaleString()} out`;
}
