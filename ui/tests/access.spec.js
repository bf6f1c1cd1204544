import { deliver, expect, meet, test } from "./devices.js";
import {
  agree,
  button,
  choose,
  create,
  editor,
  entry,
  field,
  fill,
  goTo,
  openLibrary,
  pick,
  row,
  rows,
  runCommand,
  searchFor,
  sidebar,
} from "./gestures.js";

test("a private folder shared with a group is under Shared and in search, through a rename, until it is revoked", async ({
  team: { ada, ben },
}) => {
  const page = await ada.open();
  await runCommand(page, "Groups");
  await fill(page, { "New group": "Ringers" });
  await button(page, "Create group").click();
  await field(page, "Add a member to Ringers").selectOption("Ben");
  await button(page, "Remove Ben").waitFor();
  await button(page, "Close").click();
  await button(sidebar(page), "Private").click();
  await page.getByRole("heading", { name: "Private" }).waitFor();
  await choose(page, "New", "New folder");
  await fill(page, { Name: "Nests" });
  await button(page, "Create folder").click();
  await page.getByRole("heading", { name: "Nests", exact: true }).waitFor();
  await create(page, "note", "Sites");
  await editor(page).fill("The bittern is in the alders.");
  await expect(row(page, "Sites")).toContainText("bittern");
  await deliver(ada, ben);
  await openLibrary(ben);
  await expect(ben.page.getByText("Nothing here yet")).toBeVisible();

  await choose(page, "Folder actions", "Who has access");
  await field(page, "Member or group").selectOption("Ringers (group)");
  await field(page, "Expires").selectOption("In a week");
  await button(page, "Grant").click();
  await expect(entry(page, "Ringers")).toContainText("Reads until");
  await expect(page.getByText("Gaining access: Ben.")).toBeVisible();
  await button(page, "Close").click();
  await deliver(ada, ben);
  const shared = field(sidebar(ben.page), "Shared");
  await expect(shared.getByRole("button")).toHaveText(["Ada", "Nests"]);
  await expect(button(sidebar(ben.page), "Nests")).toHaveCount(1);
  await button(shared, "Nests").click();
  await row(ben.page, "Sites").click();
  await expect(field(ben.page, "Content")).toContainText(/Shared \/ Ada \/ Nests.*alders/);
  await expect(editor(ben.page).or(button(ben.page, "New"))).toHaveCount(0);
  await searchFor(ben.page, "bittern");
  await expect(rows(ben.page)).toHaveText([/Sites/]);

  await choose(page, "Folder actions", "Rename");
  await fill(page, { Name: "Roosts" });
  await button(page, "Rename").click();
  await button(sidebar(page), "Roosts").waitFor();
  await deliver(ada, ben);
  await expect(shared.getByRole("button")).toHaveText(["Ada", "Roosts"]);
  await expect(rows(ben.page)).toHaveText([/Sites/]);

  await choose(page, "Folder actions", "Who has access");
  await button(page, "Revoke the access of Ringers").click();
  await expect(page.getByText("Losing access: Ben.")).toBeVisible();
  await deliver(ada, ben);
  await expect(shared).toBeHidden();
  await expect(ben.page.getByText("No results")).toBeVisible();
  await expect(ben.page.locator("body")).not.toContainText(/Roosts|Sites|alders/);
});

test("restricting an item warns that it may have been read, and a move says who gains and who loses", async ({
  team: { ada, ben },
}) => {
  await ada.add("folder", "Budget");
  await ada.add("document", "Salaries");
  await meet(ada, ben);
  await expect(rows(await openLibrary(ben))).toHaveText([/Salaries/]);
  await expect(button(sidebar(ben.page), "Budget")).toBeVisible();
  const page = await ada.open();
  await button(sidebar(page), "Budget").click();
  await runCommand(page, "Who has access");
  await page.getByRole("radio", { name: "Restricted" }).click();
  await expect(page.getByRole("alertdialog")).toContainText("Members may already have read it");
  await agree(page, "Make it restricted");
  await expect(page.getByRole("radio", { name: "Restricted" })).toBeChecked();
  await button(page, "Close").click();

  await goTo(page, "Library", "Notes");
  await row(page, "Salaries").click();
  await choose(page, "Item actions", "Move to a folder");
  await pick(page, "Budget");
  await expect(page.getByRole("alertdialog")).toContainText("Losing access: Ben");
  await agree(page, "Move");
  await expect(button(page, "Access: Restricted")).toBeVisible();
  await deliver(ada, ben);
  await expect(rows(ben.page)).toHaveCount(0);
  await expect(button(sidebar(ben.page), "Budget")).toBeHidden();
});
