import type { Role } from "../backend/commands";
import type { Options } from "../controls/Field";

export const linkRoles: Options<Role> = [
  ["member", "Member"],
  ["viewer", "Viewer"],
];
export const givenRoles: Options<Role> = [["admin", "Admin"], ...linkRoles];

export const expiries: Options<string> = [
  ["1d", "In a day"],
  ["3d", "In 3 days"],
  ["7d", "In a week"],
  ["30d", "In 30 days"],
  ["", "Never"],
];
