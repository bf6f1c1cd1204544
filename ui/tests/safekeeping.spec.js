import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  editor,
  enter,
  entry,
  field,
  fill,
  goTo,
  openItem,
  openTab,
  row,
  runCommand,
  sidebar,
  toggle,
} from "./gestures.js";

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

test("an item and a folder are exported as Markdown, and the workspace as JSON", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Moss", "Grows on the north side.", { parent: await ada.add("folder", "Plants") });
  const [file, folder, whole] = ["moss.md", "plants", "all.json"].map((name) => join(ada.directory, name));
  const page = await ada.open();
  const exportTo = async (label, path) => {
    await enter(page.getByRole("dialog"), label, path);
    await expect(page.getByText(`to ${path}.`)).toBeVisible();
  };
  await button(sidebar(page), "Plants").click();
  await row(page, "Moss").click();
  await choose(page, "Item actions", "Export");
  await exportTo("Save as", file);
  await choose(page, "Folder actions", "Export");
  await exportTo("New folder", folder);
  await runCommand(page, "Export this workspace");
  await page.getByRole("radio", { name: "JSON" }).click();
  await exportTo("Save as", whole);
  for (const path of [file, filesIn(folder).find((name) => name.endsWith("Moss.md")), whole])
    expect(readFileSync(path, "utf8")).toContain("north side");
});

test("a backup brings a workspace to a restored account", async ({ device }) => {
  const [old, next] = [await device("Ada"), await device("Ada", { account: false })];
  await old.add("document", "Recipes");
  const path = join(old.directory, "backup.coterie");
  await runCommand(await old.open(), "Back up or restore");
  await enter(old.page, "Save the backup as", path);
  await expect(old.page.getByText("The backup is saved")).toBeVisible();

  await next.call("account.restore", {
    ...(await old.call("account.recovery_phrase")),
    passphrase: "correct horse battery",
  });
  await runCommand(await next.open(), "Back up or restore");
  await enter(next.page, "Backup file", path);
  await expect(next.page.getByText("Restored “Personal”")).toBeVisible();
  await button(next.page, "Close").click();
  await goTo(next.page, "Library");
  await expect(row(next.page, "Recipes")).toBeVisible();
});

test("a workspace whose database is damaged is checked and rebuilt from where it fails to open", async ({ device }) => {
  const ada = await device("Ada");
  const databases = () => filesIn(ada.env.COTERIE_HOME).filter((path) => path.endsWith(".db"));
  await ada.call("item.list");
  const others = databases();
  await ada.call("workspace.create", { name: "Lab", folder: ada.folder });
  await ada.add("document", "Protocol");
  await ada.call("sync.now");
  await ada.restart(() => {
    for (const path of databases().filter((path) => !others.includes(path))) {
      for (const part of filesIn(join(path, "..")).filter((other) => other.startsWith(path)))
        writeFileSync(part, Buffer.alloc(statSync(part).size, 7));
    }
  });
  const page = await ada.open();
  await button(page, "Run check").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Rebuild…").click();
  await agree(page, "Rebuild");
  await goTo(page, "Library");
  await expect(row(page, "Protocol")).toBeVisible();
});

test("an idle window saves what was typed and locks", async ({ device }) => {
  const ada = await device("Ada");
  const id = await ada.add("document", "Diary");
  await ada.page.clock.install();
  const page = await ada.open();
  await button(page, "Settings").click();
  await openTab(page, "Account");
  await field(page, "Lock when idle").selectOption("After 5 minutes");
  await expect(field(page, "Lock when idle")).toHaveValue("5");
  await button(page, "Close").click();
  await openItem(page, "Diary");
  await page.clock.fastForward("04:00");
  await editor(page).pressSequentially("Still");
  await page.clock.fastForward("04:00");
  await editor(page).pressSequentially(" here");
  await page.clock.fastForward("05:01");
  await button(page, "Unlock").click();
  await expect(editor(page)).toHaveText("Still here");
  expect(await ada.bodyOf(id)).toBe("Still here");
});

test("the local API is switched on, and answers a token until it is revoked", async ({ device }) => {
  const ada = await device("Ada");
  await ada.add("document", "Moss");
  await ada.call("api.set", { enabled: false, port: 0 });
  const page = await ada.open();
  await runCommand(page, "Local API");
  await toggle(page, "Serve the API").click();
  await fill(page, { "Token name": "Script" });
  await button(page, "Create token").click();
  const headers = { authorization: `Bearer ${await field(page, "New token, shown only this once").inputValue()}` };
  const items = new URL("/api/items", await field(page, "Address").inputValue());
  expect(await (await fetch(items, { headers })).text()).toContain("Moss");
  await button(entry(page, "Script"), "Revoke").click();
  await agree(page, "Revoke");
  await expect(entry(page, "Script")).toBeHidden();
  expect((await fetch(items, { headers })).status).toBe(401);
});

test("the MCP snippet names this workspace, and allows writes only when asked", async ({ device }) => {
  const ada = await device("Ada");
  const page = await ada.open();
  await runCommand(page, "MCP servers");
  const server = async () => Object.values(JSON.parse(await field(page, "MCP settings").textContent()).mcpServers)[0];
  expect(await server()).toMatchObject({
    command: (await ada.call("api.status")).program,
    args: ["-w", "personal", "mcp"],
  });
  await page.getByLabel("Also let it save").check();
  expect((await server()).args).toEqual(["-w", "personal", "mcp", "--allow-writes"]);
});
