import { deliver, expect, meet, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  editor,
  entry,
  field,
  fill,
  goTo,
  openTab,
  reloading,
  row,
  rows,
  runCommand,
  settingsPart,
  sidebar,
  switcher,
} from "./gestures.js";

const members = (page) => page.getByRole("list", { name: "Members" });
const invitations = (page) => page.getByRole("list", { name: "Invitations" });

async function share(person) {
  const page = await person.open();
  await button(sidebar(page), /^Share\b/).click();
  return page;
}

async function lab(device) {
  const ada = await device("Ada");
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  return ada;
}

async function paste(person, link, answers) {
  const page = await person.open();
  await choose(page, /^Switch workspace/, "Join with a link");
  await fill(page, { "Invitation link": link, ...answers });
  return page;
}

const join = (page) => reloading(page, () => button(page, "Join workspace").click());

test("four clicks create a workspace and copy an invitation, and three accept it", async ({ device }) => {
  const [ada, ben] = [await device("Ada"), await device("Ben")];
  const page = await ada.open();
  await button(page, "New shared workspace").click();
  await fill(page, { Name: "Lab", Folder: ada.folder });
  await reloading(page, () => button(page, "Create workspace").click());
  await button(page, "Share").click();
  await fill(page, { Name: "Ben" });
  await page.bringToFront();
  await button(page, "Invite").click();
  await expect(page.getByText("The link is copied.")).toBeVisible();
  await expect(entry(invitations(page), "Ben")).toContainText("Pending");
  const link = await page.evaluate(() => navigator.clipboard.readText());

  await paste(ben, ` "${link.slice(0, 40)}\n${link.slice(40)}" `, { Folder: ada.folder });
  await expect(ben.page.getByRole("dialog")).toContainText("Ada invited you as a member");
  await join(ben.page);
  await expect(switcher(ben.page)).toContainText(/Lab.*2 members/);
  await expect(entry(members(page), "invited by Ada")).toContainText("Ben");
  await expect(entry(invitations(page), "Ben")).toContainText("Accepted");
});

test("a mangled link and a missing folder each give an error and join nothing", async ({ device }) => {
  const [ada, ben] = [await lab(device), await device("Ben")];
  const { link } = await ada.call("invite.create", { name: "Ben" });
  const page = await paste(ben, link.slice(0, -9));
  await expect(page.getByRole("alert")).toBeVisible();
  await fill(page, { "Invitation link": link, Folder: `${ben.folder}/missing` });
  await button(page, "Join workspace").click();
  await expect(page.getByRole("alert")).toBeVisible();
  expect(await ben.call("workspace.list")).toHaveLength(1);
});

test("an invitation waits in the list, and the inviter sees that it was declined", async ({ device }) => {
  const [ada, ben] = [await lab(device), await device("Ben")];
  const { link } = await ada.call("invite.create", { name: "Ben", role: "viewer" });
  await ada.call("invite.create", { name: "Cleo" });
  const page = await paste(ben, link);
  await button(page, "Decide later").click();
  await choose(page, /^Switch workspace.*1 invitation/, "Invitations (1)");
  await expect(page.getByRole("dialog")).toContainText(/Lab.*Ada invited you as a viewer/);
  await fill(page, { Folder: ada.folder });
  await button(page, "Decline").click();
  await expect(entry(page, "Lab")).toContainText("Declined");

  await share(ada);
  await expect(entry(invitations(ada.page), "Ben")).toContainText("Declined");
  await button(entry(invitations(ada.page), "Cleo"), "Withdraw").click();
  await expect(entry(invitations(ada.page), "Cleo")).toContainText("Withdrawn");
});

test("someone known from another workspace is invited by picking them, with no link to pass", async ({
  team: { ada, ben },
}) => {
  const folder = ada.newFolder("second");
  await ada.call("workspace.create", { name: "Second", folder });
  const page = await share(ada);
  await fill(page, { Name: "Ben" });
  await expect(page.getByRole("radio", { name: "Give me a link" })).toBeChecked();
  await button(page, "Invite").click();
  await expect(page.getByText("It is shown only this once")).toBeVisible();
  await ada.call("sync.now", {}, "field-notes");
  await deliver(ada, ben);
  expect(await ben.call("invitation.list")).toEqual([]);

  await fill(page, { Name: "Ben" });
  await page.getByRole("radio", { name: "Ben in Field notes" }).click();
  await button(page, "Invite").click();
  await expect(page.getByText("there is no link to pass on")).toBeVisible();
  await ada.call("sync.now", {}, "field-notes");
  await deliver(ada, ben);
  await choose(await ben.open(), /^Switch workspace.*1 invitation/, "Invitations (1)");
  await fill(ben.page, { Folder: folder });
  await join(ben.page);
  await expect(switcher(ben.page)).toContainText("Second");
});

test("a share link counts its uses, and admits no one once revoked", async ({ device }) => {
  const [ada, ben, cleo] = [await lab(device), await device("Ben"), await device("Cleo")];
  const page = await share(ada);
  await openTab(page, "Links");
  await expect(field(page, "Joins as").getByRole("option")).toHaveText(["Member", "Viewer"]);
  await fill(page, { "Use limit": "5" });
  await button(page, "Create link").click();
  const link = await field(page, "Link").inputValue();
  await ben.call("workspace.join", { link, folder: ada.folder });
  await expect(entry(page, "Member link")).toContainText("1 of 5 uses");
  await button(page, "Revoke").click();
  await expect(entry(page, "Member link")).toContainText("Closed");
  await button(await paste(cleo, link, { Folder: ada.folder }), "Join workspace").click();
  await expect(cleo.page.getByRole("alert")).toContainText(/revoked/i);
});

test("a member who was added directly joins with the temporary password", async ({ device }) => {
  const [ada, ben] = [await lab(device), await device("Ben")];
  const page = await share(ada);
  await button(page, "More options").click();
  await page.getByLabel("Add them as a member at once").check();
  await fill(page, { Name: "Ben" });
  await button(page, "Add").click();
  await expect(members(page)).toContainText("Not signed in yet");
  const password = await field(page, "Temporary password").inputValue();
  await join(
    await paste(ben, await field(page, "Link").inputValue(), { Folder: ada.folder, "Temporary password": password }),
  );
  await expect(members(page)).not.toContainText("Not signed in yet");
});

test("a request to join is approved only with the asker's safety code", async ({ device }) => {
  const [ada, ben] = [await lab(device), await device("Ben")];
  await ada.add("document", "Minutes");
  await runCommand(await ben.open(), "Ask to join");
  await fill(ben.page, { Folder: ada.folder });
  await reloading(ben.page, () => button(ben.page, "Send request").click());
  const { safety_code } = await ben.call("workspace.show");
  await expect(ben.page.getByRole("main")).toContainText(safety_code);

  await ada.call("sync.now");
  const page = await ada.open();
  await button(sidebar(page), "Inbox 1").click();
  await rows(page).filter({ hasText: "Ben asks to join" }).click();
  await fill(page, { "Safety code": "0000" });
  await button(page, "Approve").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await fill(page, { "Safety code": safety_code });
  await button(page, "Approve").click();
  await goTo(ben.page, "Library");
  await expect(row(ben.page, "Minutes")).toBeVisible();
});

test("a viewer gets no controls to write or invite, and a removed member is told", async ({ team: { ada, ben } }) => {
  await ada.add("document", "Rules", "Be kind.");
  const page = await share(ada);
  await field(page, "Role of Ben").selectOption("viewer");
  await expect(field(page, "Role of Ben")).toHaveValue("viewer");
  await deliver(ada, ben);
  await row(await ben.open(), "Rules").click();
  await expect(field(ben.page, "Content")).toContainText("Be kind.");
  await expect(editor(ben.page).or(button(ben.page, "New")).or(button(ben.page, "Share"))).toHaveCount(0);

  await button(page, "Remove Ben").click();
  await agree(page, "Remove");
  await expect(members(page).getByRole("listitem")).toHaveCount(1);
  await deliver(ada, ben).catch((error) => expect(error.message).toContain('"removed"'));
  await expect(ben.page.getByText("You are no longer a member", { exact: true })).toBeVisible();
  await expect(ben.page.locator("body")).not.toContainText("Be kind.");
  await button(ben.page, "Remove from this device").click();
  await reloading(ben.page, () => agree(ben.page, "Remove"));
  await expect(switcher(ben.page)).toContainText("Only you");
});

test("a member's own name and avatar reach the others", async ({ team: { ada, ben } }) => {
  await button(await ben.open(), "Members").click();
  await expect(members(ben.page)).toBeVisible();
  await expect(ben.page.getByRole("tab").or(button(ben.page, "Invite"))).toHaveCount(0);
  await button(ben.page, "Your profile…").click();
  await expect(settingsPart(ben.page, "me")).toBeVisible();
  for (const part of ["requests", "groups"]) await expect(settingsPart(ben.page, part)).toBeEmpty();
  await fill(ben.page, { "Your name here": "Benjamin", Avatar: "🦉" });
  await button(ben.page, "Save profile").click();
  await expect(ben.page.getByText("Your profile is saved.")).toBeVisible();
  await meet(ben, ada);
  await expect(entry(members(await share(ada)), "Benjamin")).toContainText("🦉");
});
