import { deliver, expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  field,
  fill,
  reloading,
  runCommand,
  settingsPart,
  sidebar,
  switcher,
} from "./gestures.js";
import { login } from "./servers.js";

const card = (scope) => scope.getByRole("group", { name: "Server", exact: true });
const question = (page) => page.getByRole("alertdialog");
const fingerprint = (page) => page.getByRole("group", { name: "SHA-256 fingerprint" });
const passed = (page) => page.getByRole("list", { name: "Passed" }).getByRole("listitem");
const chooseServer = (page) => page.getByRole("radio", { name: "WebDAV or S3" }).click();

test("a workspace is made on WebDAV, a joiner sees the host first, and removing them tells of the password", async ({
  device,
  serve,
}) => {
  const [server, ada] = [await serve("webdav"), await device("Ada")];
  const page = await ada.open();
  await button(page, "New shared workspace").click();
  await chooseServer(page);
  await fill(page, { Name: "Lab", Address: `${server.url}/FOLDER`, User: login.user, Password: "guess" });
  await expect(field(page, "Address")).toHaveAccessibleDescription("Replace FOLDER with your own.");
  await expect(button(page, "Test")).toBeDisabled();
  await expect(button(page, "Create workspace")).toBeDisabled();

  await fill(page, { Address: "http://nas.invalid/lab" });
  await button(page, "Create workspace").click();
  await expect(question(page)).toContainText("anyone on the way could take your password");
  await expect(question(page)).not.toContainText("--");
  await agree(page, "Cancel");

  await fill(page, { Address: `${server.url}/lab` });
  await button(page, "Test").click();
  await expect(field(page, "Password")).toHaveAccessibleDescription(/password/);
  await fill(page, { Password: login.secret });
  await reloading(page, () => button(page, "Create workspace").click());
  await button(sidebar(page), /^Share\b/).click();
  await fill(page, { Name: "Ben" });
  await button(page, "Invite").click();
  const link = await field(page, "Link").inputValue();

  // He comes only now, because a page behind another is slow to take clicks.
  const ben = await device("Ben");
  await choose(await ben.open(), /^Switch workspace/, "Join with a link");
  await fill(ben.page, { "Invitation link": link });
  await expect(card(ben.page).getByText(server.host, { exact: true })).toBeVisible();
  await fill(ben.page, { User: login.user, Password: login.secret });
  await reloading(ben.page, () => button(ben.page, "Join workspace").click());
  await expect(switcher(ben.page)).toContainText(/Lab.*2 members/);

  await ben.page.close();
  await ada.call("sync.now");
  await button(page, "Remove Ben").click();
  await expect(question(page)).toContainText(`cannot take away their password for ${server.url}`);
});

test("the personal workspace goes to S3, whose certificates are trusted by their fingerprints", async ({
  device,
  serve,
}) => {
  const [server, ada] = [await serve("s3", { secure: true }), await device("Ada")];
  const page = await ada.open();
  await runCommand(page, "Sync settings");
  await chooseServer(page);
  await field(page, "Service").selectOption("MinIO");
  await fill(page, { Address: `${server.url}/pail/ada`, "Access key": login.user, "Secret key": login.secret });
  await button(page, "Test").click();
  await expect(fingerprint(page)).toContainText(server.fingerprint);
  await agree(page, "It matches, trust it");
  await expect(field(page, "Address")).toHaveAccessibleDescription(/There is no bucket/);
  await fill(page, { Address: `${server.url}/bucket/ada` });
  await button(page, "Test").click();
  await expect(passed(page)).toHaveCount(3);
  await button(page, "Turn on sync").click();
  await expect(card(page)).toContainText(`${server.url}/bucket/ada`);
  await expect(field(page, "Secret key")).toHaveValue("");
  await button(page, "Close").click();

  await server.restart();
  await runCommand(page, "Sync now");
  await button(page.getByRole("main"), "Check certificate…").click();
  await expect(fingerprint(page)).toContainText(server.fingerprint);
  await button(page, "It matches, trust it").click();
  await expect(button(page, "Sync: Synced")).toBeVisible();

  await runCommand(page, "Sync settings");
  await button(settingsPart(page, "logins"), "Forget…").click();
  await agree(page, "Forget");
  await expect(settingsPart(page, "logins")).toBeHidden();
  expect(await ada.call("storage.list")).toEqual([]);
});

test("a member follows a move to a server, and signs in again when the password changes", async ({
  team: { ada, ben },
  serve,
}) => {
  const server = await serve("webdav");
  const page = await ben.open();
  await ada.call("workspace.connect", { webdav: `${server.url}/notes`, ...login });
  const id = await ada.add("document", "Plan", "We have moved.");
  await deliver(ada, ben);
  await button(page, "Sign in to follow…").click();
  await expect(card(page)).toContainText(server.host);
  await fill(page, { User: login.user, Password: login.secret });
  await button(page, "Sign in and follow").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(button(page, "Sign in to follow…")).toBeHidden();
  expect(await ben.bodyOf(id)).toBe("We have moved.");

  await server.restart({ secret: "bittern" });
  await runCommand(page, "Sync now");
  await button(page.getByRole("main"), "Sign in…").click();
  await fill(page, { Password: "bittern" });
  await button(page, "Sign in").click();
  await expect(button(page, "Sync: Synced")).toBeVisible();
});
