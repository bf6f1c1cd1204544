import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deliver, expect, test } from "./devices.js";
import { pixel } from "./exports.js";
import {
  agree,
  button,
  choose,
  create,
  enter,
  entry,
  field,
  fill,
  goTo,
  messages,
  openItem,
  openLibrary,
  row,
  runCommand,
  say,
  typeThrough,
} from "./gestures.js";

test("a file is added, previewed, replaced and saved", async ({ device }) => {
  const ada = await device("Ada");
  const [notes, picture, copy] = ["notes.txt", "nest.png", "copy.png"].map((name) => join(ada.directory, name));
  writeFileSync(notes, "Three eggs");
  writeFileSync(picture, pixel);
  const page = await ada.open();
  await goTo(page, "Library", "Files");
  await button(page, "Add a file").click();
  await enter(page, "File", notes);
  await expect(field(page, "Start of the file")).toHaveText("Three eggs");
  await button(page, "Replace…").click();
  await enter(page, "File", picture);
  await expect(field(page, "Content").locator("img")).toHaveJSProperty("naturalWidth", 1);
  await button(page, "Save a copy…").click();
  await enter(page, "Save as", copy);
  await expect(page.getByText("Saved to")).toBeVisible();
  expect(readFileSync(copy)).toEqual(pixel);
});

test("a document is shown as it reads or says why not, and a sheet becomes a table whose types are corrected", async ({
  device,
}) => {
  const ada = await device("Ada");
  const files = {
    "page.html": "<h1>Herons</h1><p>Three eggs</p>",
    "torn.pdf": "%PDF-1.4\n",
    "Costs.csv": 'Item,Price\nBoat,"1,250"\nOars,unknown\n',
  };
  for (const [name, text] of Object.entries(files)) await ada.call("file.add", { name, data: btoa(text) });
  const page = await openLibrary(ada);
  await row(page, "page.html").click();
  await expect(field(page, "Start of the file").getByRole("heading")).toHaveText("Herons");
  await row(page, "torn.pdf").click();
  await expect(field(page, "Content").getByRole("status")).toContainText("damaged");
  await row(page, "Costs.csv").click();
  await button(page, "Make a table").click();

  const dialog = page.getByRole("dialog");
  await button(page, "Query").click();
  await fill(page, { SQL: "SELECT sum(Price) FROM Costs" });
  await button(page, "Run").click();
  await expect(dialog.getByRole("status")).toContainText("may be wrong");
  await button(page, "Close").click();
  await choose(page, "Text column Price", "Make it a number column");
  await dialog.getByRole("radio", { name: "1,234.5" }).click();
  await button(page, "Change type").click();
  await expect(dialog.getByRole("status")).toHaveText(/"unknown" does not fit.* emptied\.$/);
  await field(page, "Empty the cells that do not fit").check();
  await button(page, "Change type").click();
  await expect(field(page, "Price, row 1")).toHaveValue("1250");
  await choose(page, "Number column Price", "Make it a text column");
  await expect(field(page, "Price, row 2")).toHaveValue("unknown");
  await expect(field(page, "Notifications")).toBeEmpty();
});

test("a table is built in the grid, keeps to its types, and is queried and exported", async ({ device }) => {
  const ada = await device("Ada");
  const page = await ada.open();
  await create(page, "table", "Counts");
  for (const [index, [type, name]] of [
    ["Text", "Plot"],
    ["Number", "Nests"],
    ["Checkbox", "Checked"],
  ].entries()) {
    await choose(page, "Add a column", type);
    await enter(page, `Name of column Column ${index + 1}`, name);
    await field(page, `Name of column ${name}`).waitFor();
  }
  await button(page, "Add a row").click();
  await expect(field(page, "Plot, row 1")).toBeFocused();
  await typeThrough(page, "North", "many");
  await expect(page.getByText("does not fit Nests")).toBeVisible();
  await enter(page, "Nests, row 1", "21");
  await button(page, "Dismiss").click();
  await field(page, "Checked, row 1").click();
  await expect(field(page, "Checked, row 1")).toBeChecked();

  await button(page, "Query").click();
  await fill(page, { SQL: "SELECT Plot, Nests * 2 AS birds FROM Counts" });
  await button(page, "Run").click();
  await expect(field(page, "Results").getByRole("cell")).toHaveText(["North", "42"]);
  await fill(page, { SQL: "DELETE FROM Counts" });
  await button(page, "Run").click();
  await expect(page.getByRole("alert")).toBeVisible();
  await button(page, "Close").click();
  await choose(page, "Item actions", "Export");
  await enter(page, "Save as", join(ada.directory, "counts.csv"));
  await expect(page.getByText("Exported 1 item")).toBeVisible();
  expect(readFileSync(join(ada.directory, "counts.csv"), "utf8")).toMatch(/Plot,Nests,Checked\r?\nNorth,21,true/i);
});

test("a long CSV file becomes a table that draws few rows", async ({ device }) => {
  const ada = await device("Ada");
  const path = join(ada.directory, "Rings.csv");
  writeFileSync(path, ["Ring,Weight", ...Array.from({ length: 2000 }, (_, index) => `R${index},${index}`)].join("\n"));
  const page = await ada.open();
  await runCommand(page, "Import");
  await enter(page, "File or folder", path);
  await button(page, "Done").click();
  await openItem(page, "Rings");
  await field(page, "Ring, row 1").press("ArrowDown");
  await expect(field(page, "Ring, row 2")).toBeFocused();
  await page.getByRole("table").evaluate((table) => table.parentElement.scrollTo(0, 1e6));
  await expect(field(page, "Ring, row 2000")).toHaveValue("R1999");
  expect(await page.getByRole("row").count()).toBeLessThan(60);
});

test("a cell that changes elsewhere while it is typed in forks its row, which is marked", async ({
  team: { ada, ben },
}) => {
  const id = await ada.add("table", "Counts", "Plot,Nests\nNorth,1");
  await deliver(ada, ben);
  const page = await openLibrary(ben);
  await row(page, "Counts").click();
  await field(page, "Nests, row 1").fill("7");
  await ada.call("table.set_row", {
    id,
    row: (await ada.call("table.show", { id })).rows[0].id,
    cells: { Plot: "South", Nests: 5 },
  });
  await deliver(ada, ben);
  await expect(field(page, "Plot, row 1")).toHaveValue("South");
  await expect(field(page, "Nests, row 1")).toHaveValue("7");
  await field(page, "Nests, row 1").press("Enter");
  await expect(field(page, "Nests, row 2")).toHaveValue("7");
  await expect(field(page, "Nests, row 1")).toHaveValue("5");
  await choose(page, "Row 2, Ben’s copy from a conflict", "Keep as a row");
  await expect(button(page, "Row 2")).toBeVisible();
});

test("a reminder that falls due is announced, and is marked done from there", async ({ device }) => {
  const page = await (await device("Ada")).open();
  await goTo(page, "Library", "Reminders");
  await create(page, "reminder", "Book the boat");
  await button(page, "Set a time").click();
  await expect(row(page, "Book the boat")).toContainText("Due");
  await enter(page, "Date", "2020-03-01");
  await expect(row(page, "Book the boat")).toContainText("Was due");
  // The core looks for due reminders on a round of its own.
  await expect(page.getByText("Reminder: Book the boat")).toBeVisible({ timeout: 45_000 });
  await button(page, "Done").click();
  await expect(row(page, "Book the boat")).toContainText("Done");
});

test("people discuss with no model, with unread marks, reactions and who has seen it", async ({
  team: { ada, ben },
}) => {
  const page = await ada.open();
  await runCommand(page, "New discussion");
  await say(page, "Who brings the boat?");
  await expect(messages(page)).toHaveCount(1);
  await enter(page, "Title", "Saturday");
  await row(page, "Saturday").waitFor();
  await deliver(ada, ben);
  const listed = row(await ben.open(), "Saturday");
  await field(listed, "Unread").click();
  await expect(field(listed, "Unread")).toBeHidden();
  await choose(ben.page, "React", "Agree");
  await button(ben.page, "👍 1: Ben").waitFor();
  await deliver(ben, ada);
  await expect(messages(page)).toContainText("Seen by Ben");
  await button(page, "👍 1: Ben").click();
  await expect(button(page, /^👍/)).toHaveText("👍 2");
});

test("a comment reaches the others, and its author can remove it", async ({ team: { ada, ben } }) => {
  await ada.add("document", "Plan");
  await deliver(ada, ben);
  await row(await openLibrary(ben), "Plan").click();
  await button(ben.page, "Comments").click();
  await enter(ben.page, "Comment", "Too early?");
  await entry(ben.page, "Too early?").waitFor();
  await deliver(ben, ada);
  await row(await openLibrary(ada), "Plan").click();
  await runCommand(ada.page, "Comments");
  await expect(entry(ada.page, "Too early?")).toContainText("Ben");
  await button(ben.page, "Remove comment").click();
  await agree(ben.page, "Remove");
  await expect(ben.page.getByText("No comments yet")).toBeVisible();
});
