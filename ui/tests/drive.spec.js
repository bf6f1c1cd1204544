import { expect, test } from "./devices.js";
import {
  button,
  choose,
  field,
  fill,
  goTo,
  openTab,
  reloading,
  row,
  runCommand,
  switcher,
  switchTo,
} from "./gestures.js";

async function signIn(page, address) {
  await fill(page, { "Google address (optional)": address });
  await button(page, "Sign in with Google").click();
  await expect(page.getByText(`Signed in as ${address}`)).toBeVisible();
}

async function tell(drive, what, body = {}) {
  const response = await fetch(new URL(`/__fake/${what}`, drive.url), { method: "POST", body: JSON.stringify(body) });
  expect(response.ok).toBe(true);
}

async function useAnotherAccount(page, address) {
  await button(page, "Use another account").click();
  await fill(page, { "Address of the other account": address });
  await button(page, "Sign in with Google").click();
}

async function startCreating(person) {
  const page = await person.open();
  await choose(page, /^Switch workspace/, "New shared workspace");
  await page.getByRole("radio", { name: "Google Drive" }).click();
  return page;
}

async function openInvitation(person, link) {
  await runCommand(await person.open(), "Join with a link");
  await fill(person.page, { "Invitation link": link });
}

async function owner(device, drive) {
  const ada = await device("Ada", { env: drive.withClient });
  await ada.call("drive.login", { email: "ada@example.com" });
  await ada.call("workspace.create", { name: "Lab", drive: true });
  return ada;
}

/** Ada has a workspace on Drive, and Ben, who has no client, has an invitation to it. */
async function invited(device, drive) {
  const [ada, ben] = [await owner(device, drive), await device("Ben", drive)];
  const { link } = await ada.call("invite.create", { name: "Ben", email: "ben@example.com" });
  return { ada, ben, link };
}

test("a workspace is made on Drive, joined through the Picker, and synced both ways", async ({ device, drive }) => {
  const [ada, ben] = [await device("Ada", { env: drive.withClient }), await device("Ben", drive)];
  const page = await startCreating(ada);
  await signIn(page, "ada@example.com");
  await fill(page, { Name: "Lab" });
  await reloading(page, () => button(page, "Create workspace").click());
  await ada.add("document", "Protocol");
  await button(page, "Share").click();
  await fill(page, { Name: "Ben", "Google address": "ben@example.com" });
  await button(page, "Invite").click();
  await expect(page.getByText("list ben@example.com as a test user")).toBeVisible();
  await openInvitation(ben, await field(page, "Link").inputValue());
  await reloading(ben.page, () => button(ben.page, "Join workspace").click());
  await goTo(ben.page, "Library");
  await expect(row(ben.page, "Protocol")).toBeVisible();
  await ben.add("document", "Results");
  await ben.call("sync.now");

  await openTab(ada.page, "Links");
  await expect(ada.page.getByText("turns on Google Drive’s link sharing")).toBeVisible();
  await button(ada.page, "Close").click();
  await runCommand(ada.page, "Sync now");
  await goTo(ada.page, "Library");
  await expect(row(ada.page, "Results")).toContainText("Ben");

  await ada.call("member.remove", { name: "Ben" });
  await runCommand(ben.page, "Sync now");
  await expect(button(ben.page, "Save unsent work")).toBeVisible();
  await expect(ben.page.getByRole("main")).toContainText("or have been unshared or deleted");
  await expect(ben.page.getByRole("main")).not.toContainText("coterie drive pick");
  await expect(row(ben.page, "Protocol")).toBeVisible();
});

test("an invitee with no client signs in again and changes account, and meets the set-up only to make a workspace", async ({
  device,
  drive,
}) => {
  const { ada, ben, link } = await invited(device, drive);
  await ben.call("workspace.join", { link });
  const page = await ben.open();
  await tell(drive, "expire-sign-ins");
  await runCommand(page, "Sync now");
  await button(page, "Sign in again").click();
  await expect(button(page, "Sync: Synced")).toBeVisible();
  await expect(page.getByText("sign-in has ended")).toHaveCount(0);

  await runCommand(page, "Google Drive");
  await useAnotherAccount(page, "ben@work.example");
  await expect(page.getByText("Now pick the files with this account")).toBeVisible();
  await button(page.getByRole("dialog"), "Pick the files again").click();
  const reply = await field(page, "Reply for an admin").inputValue();
  await ada.call("drive.login");
  await ada.call("drive.share", { reply });
  await button(page, "Try again").click();
  await expect(page.getByText("Coterie can open all the files")).toBeVisible();
  await button(page, "Close").click();

  await switchTo(page, "Personal");
  await runCommand(page, "Google Drive");
  await button(page, "Sign out").click();
  await signIn(page, "ben@example.com");
  await expect(page.getByRole("dialog")).not.toContainText("client");
  await button(page, "Close").click();
  await runCommand(page, "New shared workspace");
  await page.getByRole("radio", { name: "Google Drive" }).click();
  await expect(button(page, "Add test users:")).toBeVisible();
  await expect(button(page, "Create workspace")).toBeDisabled();
});

test("a joiner whose Picker is empty changes account, and gets in once an admin has pasted their reply", async ({
  device,
  drive,
}) => {
  const { ada, ben, link } = await invited(device, drive);
  const { page } = ben;
  await openInvitation(ben, link);
  await tell(drive, "settings", { use_account: "stranger@example.com" });
  await button(page, "Join workspace").click();
  await expect(field(page, "Reply for an admin")).toHaveValue(/stranger@example.com$/);
  await expect(page.getByRole("alert")).not.toContainText("coterie");
  await tell(drive, "settings", { use_account: null });
  await useAnotherAccount(page, "ben@work.example");
  await expect(field(page, "Reply for an admin")).toHaveValue(/ben@work.example$/);

  await button(await ada.open(), "Share").click();
  await button(ada.page, /^Requests, groups/).click();
  await fill(ada.page, { "Their reply": await field(page, "Reply for an admin").inputValue() });
  await button(ada.page, "Share the files").click();
  await expect(ada.page.getByText("shared with ben@work.example")).toBeVisible();
  await button(ada.page, "Link for members").click();
  await expect(field(ada.page, "Members open this as any other link")).toHaveValue(/^coterie:/);
  await reloading(page, () => button(page, "Try again").click());
  await expect(switcher(page)).toContainText("Lab");
});

test("a refused share is shown with its link and can be tried again, and a full Drive is not called offline", async ({
  device,
  drive,
}) => {
  const ada = await owner(device, drive);
  const page = await ada.open();
  await button(page, "Share").click();
  await tell(drive, "settings", { unshareable: ["cy@example.com"] });
  await fill(page, { Name: "Cy", "Google address": "cy@example.com" });
  await button(page, "Invite").click();
  await expect(page.getByRole("dialog")).toContainText("may have no Google account");
  await tell(drive, "settings", { unshareable: [] });
  await button(page, "Try sharing again").click();
  await expect(page.getByRole("dialog")).not.toContainText("may have no Google account");
  await button(page, "Close").click();

  await tell(drive, "settings", { quota: 1 });
  await ada.add("document", "Results");
  await runCommand(page, "Sync now");
  await expect(page.getByRole("main")).toContainText("is full");
  await expect(field(page, "Notifications")).not.toContainText("is full");
  await expect(button(page, "Sync: Needs attention")).toBeVisible();
});

test("the set-up refuses what is not Google's JSON, and a check with two accounts gives a report to copy", async ({
  device,
  drive,
}) => {
  const page = await (await device("Ada", drive)).open();
  await runCommand(page, "Google Drive");
  await button(page, "Set up…").click();
  await expect(page.getByText("No set-up needed")).toBeVisible();
  await fill(page, { "Client JSON": "{}" });
  await button(page, "Save client").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await fill(page, {
    "Client JSON": JSON.stringify({ installed: { client_id: "1.apps.googleusercontent.com", client_secret: "s" } }),
  });
  await button(page, "Save client").click();
  await signIn(page, "ada@example.com");

  await tell(drive, "settings", { test_users: ["ada@example.com"] });
  await fill(page, { "Second Google address (optional)": "ben@example.com" });
  await button(page, "Check Drive").click();
  await expect(page.getByText("Sign in with the second account")).toBeVisible();
  await button(page, "Cancel").click();
  await tell(drive, "settings", { test_users: null });
  await button(page, "Check Drive").click();
  await button(page, "Copy report").click({ timeout: 60_000 });
  await expect(page.getByRole("alert")).toHaveCount(0);
  const report = await page.evaluate(() => navigator.clipboard.readText());
  expect(report).toMatch(/resumable/i);
  expect(report).not.toContain("@");
  await expect(page.getByRole("list", { name: "Checks" })).toContainText(/^ok .*: (.+)$/m.exec(report)[1]);
});

test("a sign-in that is never finished shows its address and the likely causes, and can be cancelled", async ({
  device,
  drive,
}) => {
  const page = await startCreating(await device("Ada", { env: { ...drive.withClient, COTERIE_BROWSER: "true" } }));
  await button(page, "Sign in with Google").click();
  expect(await field(page, "Address of the page").inputValue()).toContain(drive.url);
  await expect(page.getByText("Access blocked")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(button(page, "Sign in with Google")).toBeEnabled();
  await expect(field(page, "Address of the page")).toBeHidden();
  await expect(button(page, "Create workspace")).toBeDisabled();
});
