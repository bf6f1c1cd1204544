// What a person does and sees, in the words on the screen.

export const button = (scope, name) => scope.getByRole("button", { name, exact: typeof name === "string" });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const editor = (page) => page.getByRole("textbox", { name: "Text", exact: true });
export const rows = (page) => page.getByRole("listbox").getByRole("option");
export const row = (scope, title) =>
  rows(scope).filter({ has: (scope.page?.() ?? scope).getByText(title, { exact: true }) });
export const sidebar = (page) => page.getByRole("navigation");
/** `rows` has both the sidebar's chats and the list beside it. These have one each. */
export const chatRows = (page) => rows(sidebar(page));
export const listRows = (page) => rows(page.getByRole("main"));
export const settingsPart = (page, name) => page.locator(`[data-part="${name}"]`);
export const switcher = (page) => button(page, /^Switch workspace/);
export const entry = (scope, text) => scope.getByRole("listitem").filter({ hasText: text });

export async function fill(scope, values) {
  for (const [label, value] of Object.entries(values)) await field(scope, label).fill(value);
}

export async function choose(page, menu, name) {
  await button(page, menu).click();
  await page.getByRole("menuitem", { name }).click();
}

export async function runCommand(page, name) {
  await sidebar(page).waitFor();
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: "Command palette" }).fill(name);
  await page.getByRole("dialog").getByRole("option", { name }).filter({ hasNotText: "Search for" }).first().click();
}

/** Goes to an entry of the sidebar, and on to one of its filters or tabs. */
export async function goTo(page, place, part) {
  await button(sidebar(page), new RegExp(`^${place}( \\d+)?$`)).click();
  if (part) await button(page.getByRole("group", { name: place === "Library" ? "Show" : place }), part).click();
}

/** Opens the window, and goes to the Library. */
export async function openLibrary(person) {
  const page = await person.open();
  await goTo(page, "Library");
  return page;
}

/** Opens an item from the Library, or from the place that is named. */
export async function openItem(page, title, place = "Library", part) {
  await goTo(page, place, part);
  await row(page.getByRole("main"), title).click();
}

export async function searchFor(page, text) {
  await page.keyboard.press("Control+Shift+F");
  await page.getByRole("searchbox").fill(text);
}

export async function newChat(page) {
  await runCommand(page, "New chat");
  await page.getByRole("region", { name: "New chat" }).locator("[aria-label=Message]:focus").waitFor();
}

export async function openTab(page, name) {
  await page.getByRole("tab", { name }).click();
}

export async function agree(page, name) {
  await button(page.getByRole("alertdialog"), name).click();
}

/** For a gesture that ends in another workspace, which reloads the page. */
export async function reloading(page, gesture) {
  await Promise.all([page.waitForEvent("load"), gesture()]);
  await sidebar(page).waitFor();
}

export function switchTo(page, name) {
  return reloading(page, () => choose(page, /^Switch workspace/, name));
}

export const messages = (page) => page.getByRole("article");
export const reply = (page) => messages(page).last();
export const toggle = (scope, name) => scope.getByRole("switch", { name });

export const recallLine = (page) => button(page, /^Recalls /);
export const recalled = (page) => page.getByRole("dialog", { name: "What recall adds" });

export async function pick(page, name) {
  await page.getByRole("dialog").getByRole("option", { name, exact: true }).click();
}

export async function chooseModel(page, name) {
  await button(page, /^Model:/).click();
  await pick(page, name);
}

/** Says something, and waits until the model's echo of it has come whole. */
export async function exchange(page, text) {
  await say(page, text);
  await reply(page).getByText(`You said: ${text}`).waitFor();
  await button(page, "Send").waitFor();
}

/** For a field that saves itself. */
export async function enter(scope, label, text) {
  await field(scope, label).fill(text);
  await field(scope, label).press("Enter");
}

export async function say(page, text) {
  await button(page, "Send").waitFor();
  await enter(page, "Message", text);
}

/** Connects the model, and opens the window, whose new chat is ready for its first message. */
export async function startChat(person, model) {
  await person.connect(model);
  const page = await person.open();
  await page.locator("[aria-label=Message]:focus").waitFor();
  await button(page, /^Model:/).waitFor();
  return page;
}

/** Makes an item, and leaves it open under this title. */
export async function create(page, kind, title) {
  await runCommand(page, `New ${kind}`);
  await page.locator("[aria-label=Title]:focus").fill(title);
  await page.keyboard.press("Enter");
  // The list may lie behind the item.
  await page.locator("[role=option]").getByText(title, { exact: true }).waitFor({ state: "attached" });
}

/** Types into whatever has the focus, with Tab between the texts and Enter after the last. */
export async function typeThrough({ keyboard }, ...texts) {
  for (const [index, text] of texts.entries()) {
    await keyboard.type(text);
    await keyboard.press(index + 1 < texts.length ? "Tab" : "Enter");
  }
}
