import { expect, test } from "./devices.js";
import { button, field, messages, reloading, switcher } from "./gestures.js";
import { keyOf } from "./model.js";

/** Presses Tab until the control has the focus, then types. */
async function typeIn(control, text) {
  const { keyboard } = control.page();
  await control.waitFor();
  for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
    expect(presses, "presses of Tab").toBeLessThan(40);
    await keyboard.press("Tab");
  }
  await keyboard.press("Control+a");
  await keyboard.type(text);
}

async function command(page, words) {
  await switcher(page).waitFor();
  await page.keyboard.press("Control+k");
  await page.keyboard.type(`${words}\n`);
}

test("first launch, a provider, a chat, a shared workspace and an invitation take only the keyboard", async ({
  device,
  model,
}) => {
  const ada = await device("Ada", { account: false });
  const page = await ada.open();
  await typeIn(field(page, "Your name"), "Ada\tcorrect horse battery\tcorrect horse battery\n");

  await command(page, "model providers");
  await typeIn(field(page, "Address"), `${model.url}\t${keyOf("Ada")}\n`);
  await expect(page.getByText("Key saved")).toBeVisible();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+Shift+M");
  await page.getByRole("option", { name: "heron-small" }).waitFor();
  await page.keyboard.type("small\n");
  await page.keyboard.press("Control+Shift+O");
  await button(page, "Model: heron-small").waitFor();
  await page.keyboard.type("Hello\n");
  await expect(messages(page).last()).toContainText("You said: Hello");

  await command(page, "new shared");
  await typeIn(field(page, "Name"), "Lab");
  await reloading(page, () => typeIn(field(page, "Folder"), `${ada.folder}\n`));
  await page.keyboard.press("Control+Shift+S");
  await typeIn(field(page, "Name"), "Ben\n");
  await expect(field(page, "Link")).toHaveValue(/^coterie:/);
});
