// The steps of replacing an account, for its stories and for the tour of its screens.
import { button, field, runCommand } from "./gestures.js";

export const standing = (page) => page.getByRole("dialog", { name: "Your account is replaced" });
export const safetyCode = (scope) => scope.getByRole("group", { name: "Safety code" });

export async function beginReplacing(page) {
  await runCommand(page, "I lost a device");
  await field(page, "I understand that this cannot be undone").check();
  await button(page, "Replace my account").click();
}

/** Another device of this person's, with a passphrase, that shares their personal workspace. */
export async function secondDevice(device, person) {
  const [second, folder] = [await device(person.name, { account: false }), person.newFolder("own")];
  const { phrase } = await person.call("account.recovery_phrase");
  await person.call("workspace.connect", { folder }, "personal");
  await second.call("account.restore", { phrase, passphrase: "correct horse battery" });
  await second.call("workspace.connect", { folder }, "personal");
  return second;
}
