import { deliver, expect, meet, test } from "./devices.js";
import { chat, writeExport } from "./exports.js";
import { button, field, listRows, openItem, row, searchFor } from "./gestures.js";

async function showMessages(ada, messages) {
  const conversation = await ada.add("conversation", "Talk");
  for (const [role, text] of messages) await ada.call("message.add", { conversation, role, text });
  const page = await ada.open();
  await row(page, "Talk").click();
  return page.getByRole("region", { name: "Messages" });
}

test("Markdown, code and maths are rendered, money is not, and tool output is folded", async ({ device }) => {
  const reply =
    '**Bold** costs $5 and $10.\n\nInline \\(a^2\\) and $b_1$.\n\n\\[\nE = mc^2\n\\]\n\n```rust\nlet x = "$y$";\n```\n\n| A | B |\n|---|---|\n| 1 | 2 |';
  const thread = await showMessages(await device("Ada"), [
    ["tool", "exit status 0"],
    ["assistant", reply],
  ]);
  await expect(thread.getByRole("strong")).toHaveText("Bold");
  await expect(thread).toContainText("costs $5 and $10.");
  await expect(thread.locator(".katex")).toHaveCount(3);
  await expect(thread.locator("pre")).toHaveText('let x = "$y$";');
  await expect(thread.locator("pre [style*=keyword]").first()).toHaveText("let");
  await expect(thread.getByRole("cell")).toHaveText(["1", "2"]);
  await expect(thread).not.toContainText("exit status 0");
  await button(thread, "Tool message").click();
  await expect(thread).toContainText("exit status 0");
});

test("hostile text stays text, fetches nothing, and nothing is stored in the browser", async ({ device, context }) => {
  const ada = await device("Ada");
  const markup = '<img src="/fetched" onerror="document.title=1"><script>document.title=1</script>';
  const asked = [];
  context.on("request", (request) => asked.push(request.url()));
  await ada.add("document", markup, markup, { tags: ["<b>tag</b>"] });
  const links = `![chart](${ada.url}/fetched) [run](javascript:alert(1)) [site](${ada.url}/followed) $$\\href{javascript:alert(1)}{x} \\includegraphics{/fetched}$$`;
  const thread = await showMessages(ada, [["assistant", `${markup}\n\n${links}`]]);
  const { page } = ada;
  await expect(thread.locator(".katex")).toBeVisible();
  await expect(thread).toContainText(markup);
  await expect(thread.getByRole("link")).toHaveText(["chart (not loaded)", "site"]);
  const handedOver = page.waitForRequest((request) => request.postData()?.includes("browser.open"));
  await thread.getByRole("link", { name: "site" }).click();
  await handedOver;

  await searchFor(page, "onerror");
  await expect(listRows(page)).toHaveCount(2);
  await expect(page.locator("#root img, #root script, #root b")).toHaveCount(0);
  await expect(page).toHaveTitle("Coterie");
  expect(asked.filter((url) => /fetched|followed/.test(url))).toEqual([]);
  expect(page.url()).toBe(new URL(ada.url).href);
  expect(await context.storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

test("Enter sends, except while composing, and an unsent message waits for its author", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.add("document", "Elsewhere");
  const thread = await showMessages(ada, [["assistant", "Hello"]]);
  const box = field(ada.page, "Message");
  await box.fill("にほん");
  await box.dispatchEvent("keydown", { key: "Enter", isComposing: true });
  await openItem(ada.page, "Elsewhere");
  await row(ada.page, "Talk").click();
  await expect(box).toHaveValue("にほん");
  await expect(thread.getByRole("article")).toHaveCount(1);
  await box.press("Enter");
  await expect(thread.getByRole("article").last()).toContainText("You said: にほん");
  await expect(box).toHaveValue("");
});

test("a half-made edit and an attached file wait for their author", async ({ device, model }) => {
  const ada = await device("Ada");
  await ada.connect(model);
  await ada.add("document", "Elsewhere");
  const thread = await showMessages(ada, [["user", "Hello"]]);
  const { page } = ada;
  await button(thread, "Edit as a new branch").click();
  await field(page, "Edited message").fill("Hello, heron");
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "count.txt", mimeType: "text/plain", buffer: Buffer.from("42") });
  await expect(page.getByText("count.txt")).toBeVisible();
  await openItem(page, "Elsewhere");
  await expect(page.getByText("count.txt")).toBeHidden();
  await row(page, "Talk").click();
  await expect(field(page, "Edited message")).toHaveValue("Hello, heron");
  await expect(page.getByText("count.txt")).toBeVisible();
});

test("two members' replies are branches, labelled by author", async ({ team: { ada, ben } }) => {
  const conversation = await ada.add("conversation", "Route");
  await ada.call("message.add", { conversation, text: "Which way?" });
  await deliver(ada, ben);
  await ada.call("message.add", { conversation, text: "North" });
  await ben.call("message.add", { conversation, text: "South" });
  await meet(ada, ben);
  // Which of two concurrent branches is the active one is up to the order of the syncs.
  const [, { branches }] = (await ada.call("item.show", { id: conversation })).messages;
  await ada.call("chat.configure", { id: conversation, branch: branches.find(({ author }) => author === "Ben").id });
  const page = await ada.open();
  await row(page, "Route").click();
  const reply = page.getByRole("article").last();
  await expect(reply).toContainText(/South.*2 of 2 · Ben/);
  await button(page, "Previous branch, by Ada").click();
  await expect(reply).toContainText(/North.*1 of 2 · Ada/);
});

test("a conversation of 5,000 messages opens at its end, or at the one that was searched for", async ({ device }) => {
  const ada = await device("Ada");
  const turns = Array.from({ length: 5000 }, (_, index) => `Turn ${index}${index === 1234 ? " marmalade" : ""}`);
  await ada.call("import", { path: writeExport(ada.directory, [chat("Epic", turns)]) });
  const page = await ada.open();
  await row(page, "Epic").click();
  const messages = page.getByRole("article");
  await expect(messages.filter({ hasText: "Turn 4999" })).toBeInViewport();
  expect(await messages.count()).toBeLessThan(40);
  await page.getByRole("region", { name: "Messages" }).evaluate((thread) => thread.scrollTo(0, 0));
  await expect(messages.getByText("Turn 0", { exact: true })).toBeInViewport();
  await button(page, "Go to the latest message").click();
  await expect(messages.filter({ hasText: "Turn 4999" })).toBeInViewport();
  await searchFor(page, "marmalade");
  await row(page.getByRole("main"), "Epic").click();
  await expect(messages.filter({ hasText: "marmalade" })).toBeInViewport();
});
