import { expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  enter,
  field,
  newChat,
  openLibrary,
  openTab,
  reloading,
  row,
  runCommand,
  say,
  switcher,
} from "./gestures.js";
import { carry } from "./programs.js";

/** Adds a warning to the real result of each of these commands. */
function warnOf(page, ...commands) {
  return page.route("**/call", async (route) => {
    const { command } = route.request().postDataJSON();
    if (!commands.includes(command)) return route.fallback();
    const response = await route.fetch();
    const result = await response.json();
    await route.fulfill({ response, json: { ...result, warnings: [...(result.warnings ?? []), `Mind ${command}.`] } });
  });
}

const told = (page, command) => expect(page.getByText(`Mind ${command}.`)).toBeVisible();

async function settings(person) {
  const page = await person.open();
  await runCommand(page, "Workspace settings");
  return page;
}

test("what a copy, a reply and an item warn of is shown", async ({ team: { ada }, model }) => {
  await ada.connect(model);
  await ada.add("document", "Plan");
  await warnOf(ada.page, "item.copy", "chat.send", "item.show");
  const page = await openLibrary(ada);
  await row(page, "Plan").click();
  await told(page, "item.show");
  await choose(page, "Item actions", "Copy to another workspace");
  await button(page, "Copy").click();
  await told(page, "item.copy");
  await newChat(page);
  await say(page, "Hello");
  await told(page, "chat.send");
});

test("what a new role and a change to a group warn of is shown", async ({ team: { ada } }) => {
  await ada.call("group.create", { name: "Ringers" });
  await warnOf(ada.page, "member.role", "group.edit");
  const page = await ada.open();
  await button(page, /^Share\b/)
    .first()
    .click();
  await field(page, "Role of Ben").selectOption("viewer");
  await told(page, "member.role");
  await button(page, /^Requests, groups/).click();
  await field(page, "Add a member to Ringers").selectOption("Ben");
  await told(page, "group.edit");
});

test("what restoring a backup and rebuilding warn of is shown", async ({ team: { ada } }) => {
  const { path } = await ada.call("backup.create", { path: `${ada.directory}/backup` });
  await warnOf(ada.page, "backup.restore", "repair");
  const page = await ada.open();
  await runCommand(page, "Back up or restore");
  await enter(page, "Backup file", path);
  await told(page, "backup.restore");
  await openTab(page, "Advanced");
  await button(page, "Rebuild…").click();
  await agree(page, "Rebuild");
  await told(page, "repair");
});

/** The page stays until the person has read it, although the workspace is gone. */
async function toldBeforeGoing(page, command) {
  await expect(page.getByRole("alertdialog")).toContainText(`Mind ${command}.`);
  await page.waitForTimeout(1000);
  await reloading(page, () => agree(page, "Continue"));
  await expect(switcher(page)).toContainText("Only you");
}

test("what leaving and deleting warn of is read before the workspace changes", async ({ team: { ada, ben } }) => {
  await warnOf(ben.page, "workspace.leave");
  await button(await settings(ben), "Leave…").click();
  await agree(ben.page, "Leave");
  await toldBeforeGoing(ben.page, "workspace.leave");

  await warnOf(ada.page, "workspace.delete");
  await button(await settings(ada), "Delete…").click();
  await agree(ada.page, "Delete for everyone");
  await toldBeforeGoing(ada.page, "workspace.delete");
});

test("and so is what removing a workspace from the device warns of", async ({ team: { ada, ben } }) => {
  await ada.call("member.remove", { name: "Ben" });
  carry(ada.folder, ben.folder);
  await ben.call("sync.now").catch((error) => expect(error.message).toContain('"removed"'));
  await warnOf(ben.page, "workspace.forget");
  await button(await ben.open(), "Remove from this device").click();
  await agree(ben.page, "Remove");
  await toldBeforeGoing(ben.page, "workspace.forget");
});
