import { expect, test } from "./devices.js";
import { button, field, fill, openTab, reloading, row, runCommand, switcher } from "./gestures.js";

async function signIn(page, address) {
  await fill(page, { "Google address (optional)": address });
  await button(page, "Sign in with Google").click();
  await expect(page.getByText(`Signed in as ${address}`)).toBeVisible();
}

async function startCreating(person) {
  const page = await person.open();
  await button(page, "New shared workspace").click();
  await page.getByRole("radio", { name: "Google Drive" }).click();
  return page;
}

/** Ada has a workspace on Drive with one document, and Ben is looking at his invitation to it. */
async function invited(device, drive, signedInAs) {
  const [ada, ben] = [await device("Ada", drive), await device("Ben", drive)];
  const page = await startCreating(ada);
  await signIn(page, "ada@example.com");
  await fill(page, { Name: "Lab" });
  await reloading(page, () => button(page, "Create workspace").click());
  await ada.add("document", "Protocol");
  await button(page, "Share").click();
  await fill(page, { Name: "Ben", "Google address": "ben@example.com" });
  await button(page, "Invite").click();
  const link = await field(page, "Link").inputValue();
  await ben.call("drive.login", { email: signedInAs });
  await runCommand(await ben.open(), "Join with a link");
  await fill(ben.page, { "Invitation link": link });
  return { ada, ben };
}

test("a workspace is made on Drive, joined through the Picker, and synced both ways", async ({ device, drive }) => {
  const { ada, ben } = await invited(device, drive, "ben@example.com");
  await reloading(ben.page, () => button(ben.page, "Join workspace").click());
  await expect(row(ben.page, "Protocol")).toBeVisible();
  await ben.add("document", "Results");
  await ben.call("sync.now");

  await openTab(ada.page, "Links");
  await expect(ada.page.getByText("turns on Google Drive’s link sharing")).toBeVisible();
  await button(ada.page, "Close").click();
  await runCommand(ada.page, "Sync now");
  await expect(row(ada.page, "Results")).toContainText("Ben");

  await ada.call("member.remove", { name: "Ben" });
  await runCommand(ben.page, "Sync now");
  await expect(button(ben.page, "Save unsent work")).toBeVisible();
  await expect(ben.page.getByRole("main")).toContainText("or have been unshared or deleted");
  await expect(ben.page.getByRole("main")).not.toContainText("coterie drive pick");
  await expect(row(ben.page, "Protocol")).toBeVisible();
});

test("joining with the wrong Google account is explained, and can be retried with the right one", async ({
  device,
  drive,
}) => {
  const { page } = (await invited(device, drive, "stranger@example.com")).ben;
  await button(page, "Join workspace").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Sign out").click();
  await signIn(page, "ben@example.com");
  await reloading(page, () => page.getByRole("dialog").locator("[type=submit]").click());
  await expect(switcher(page)).toContainText("Lab");
});

test("without a client, the set-up is guided and refuses what is not Google's JSON", async ({ device, drive }) => {
  const { COTERIE_GOOGLE_URL, COTERIE_BROWSER } = drive.env;
  const page = await (await device("Ada", { env: { COTERIE_GOOGLE_URL, COTERIE_BROWSER } })).open();
  await runCommand(page, "Google Drive");
  await expect(page.getByText("No set-up needed")).toBeVisible();
  await fill(page, { "Client JSON": "{}" });
  await button(page, "Save client").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await fill(page, {
    "Client JSON": JSON.stringify({ installed: { client_id: "1.apps.googleusercontent.com", client_secret: "s" } }),
  });
  await button(page, "Save client").click();
  await signIn(page, "ada@example.com");
  await button(page, "Check Drive").click();
  await expect(page.getByText(/resumable/i).first()).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a sign-in that is never finished can be cancelled", async ({ device, drive }) => {
  const page = await startCreating(await device("Ada", { env: { ...drive.env, COTERIE_BROWSER: "true" } }));
  await button(page, "Sign in with Google").click();
  await button(page, "Cancel").click();
  await expect(button(page, "Sign in with Google")).toBeEnabled();
  await expect(button(page, "Create workspace")).toBeDisabled();
});
