import { expect, test } from "./devices.js";
import { button, field, messages, reloading, switcher, typeThrough } from "./gestures.js";
import { keyOf } from "./model.js";

/** Presses Tab until the control has the focus, then fills in the form from there. */
async function fillFrom(control, ...texts) {
  const { keyboard } = control.page();
  await control.waitFor();
  for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
    expect(presses, "presses of Tab").toBeLessThan(40);
    await keyboard.press("Tab");
  }
  await keyboard.press("Control+a");
  await typeThrough(control.page(), ...texts);
}

async function command(page, words) {
  await switcher(page).waitFor();
  await page.keyboard.press("Control+k");
  await typeThrough(page, words);
}

test("first launch, a provider, a chat, a shared workspace and an invitation take only the keyboard", async ({
  device,
  model,
}) => {
  const ada = await device("Ada", { account: false });
  const page = await ada.open();
  await fillFrom(field(page, "Your name"), "Ada", "correct horse battery", "correct horse battery");

  await command(page, "model providers");
  await fillFrom(field(page, "Address"), model.url, keyOf("Ada"));
  await expect(page.getByText("Key saved")).toBeVisible();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+Shift+M");
  await page.getByRole("option", { name: "heron-small" }).waitFor();
  await typeThrough(page, "small");
  await page.keyboard.press("Control+n");
  await button(page, "Model: heron-small").waitFor();
  await typeThrough(page, "Hello");
  await expect(messages(page).last()).toContainText("You said: Hello");

  await command(page, "new shared");
  await fillFrom(field(page, "Name"), "Lab");
  await reloading(page, () => fillFrom(field(page, "Folder"), ada.folder));
  await page.keyboard.press("Control+Shift+S");
  await fillFrom(field(page, "Name"), "Ben");
  await expect(field(page, "Link")).toHaveValue(/^coterie:/);
});
