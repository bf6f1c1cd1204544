import { deliver, expect, meet, test } from "./devices.js";
import {
  agree,
  button,
  editor,
  entry,
  field,
  fill,
  goTo,
  openItem,
  row,
  rows,
  runCommand,
  sidebar,
  switchTo,
} from "./gestures.js";
import { beginReplacing, safetyCode, secondDevice, standing } from "./replacing-steps.js";

test("an owner replaces the account without losing a word, and another admin compares the code", async ({
  team: { ada, ben },
  model,
}) => {
  await ada.call("member.role", { name: "Ben", role: "admin" });
  await ada.call("workspace.switch", { slug: "personal" });
  await ada.connect(model);
  const note = await ada.add("document", "Diary", "Herons");
  const { phrase: old } = await ada.call("account.recovery_phrase");
  const page = await ada.open();
  await page.bringToFront();
  await field(page, "Message").fill("Half a thought");
  await openItem(page, "Diary");
  await editor(page).fill("Herons and egrets");
  await beginReplacing(page);

  await button(page, "Show the phrase").click();
  const words = page.getByRole("list", { name: "Recovery phrase" }).getByRole("listitem");
  const { phrase } = await ada.call("account.recovery_phrase");
  expect(phrase).not.toBe(old);
  await page.keyboard.press("Escape");
  await expect(words).toHaveText(phrase.split(" "));
  await button(page, "I have written it down").click();
  await expect(entry(standing(page), "The lost device is shut out")).toContainText("Field notes");
  await button(entry(page, "Revoke the API key for Marsh"), "Update key").click();
  await button(page.getByRole("dialog", { name: "Update the key of Marsh" }), "Close").click();
  await button(standing(page), "Done").click();
  await expect(button(page, "Save your recovery phrase")).toBeHidden();

  await expect(editor(page)).toHaveText("Herons and egrets");
  await editor(page).fill("Herons, egrets and a bittern");
  await expect.poll(() => ada.bodyOf(note)).toBe("Herons, egrets and a bittern");
  await ada.open();
  await expect(field(page, "Message")).toHaveValue("Half a thought");

  await switchTo(page, "Field notes");
  await deliver(ada, ben);
  const { workspaces } = await ada.call("account.replacement");
  await goTo(await ben.open(), "Inbox");
  await rows(ben.page).filter({ hasText: "has replaced their account" }).click();
  await expect(ben.page.getByRole("alertdialog")).toContainText(workspaces[0].safety_code);
  await agree(ben.page, "The code matches");
  await expect(ben.page.getByText("Nothing needs you")).toBeVisible();
});

test("a member asks again after a refusal, and waits until an admin types their code", async ({
  team: { ada, ben },
}) => {
  const page = await ben.open();
  await beginReplacing(page);
  await button(page, "Later").click();
  await safetyCode(page).waitFor();
  const { phrase } = await ben.call("account.recovery_phrase");
  await deliver(ben, ada);
  await ada.call("request.deny", { id: (await ada.call("request.list"))[0].id });
  await deliver(ada, ben);
  await button(page, "Try again").click();
  const code = await safetyCode(page).innerText();
  expect(await ben.call("account.recovery_phrase")).toEqual({ phrase });
  await button(page, "Done").click();
  await expect(button(page, "Save your recovery phrase")).toBeVisible();
  await button(page, "Show the code").click();

  await deliver(ben, ada);
  await goTo(await ada.open(), "Inbox");
  await rows(ada.page).filter({ hasText: "Ben has lost a device and asks for their place back" }).click();
  await expect(ada.page.getByText("A thief can send this request too.")).toBeVisible();
  await expect(field(ada.page, "Role")).toBeHidden();
  await expect(field(ada.page, "Safety code")).toHaveValue("");
  await fill(ada.page, { "Safety code": code });
  await button(ada.page, "Approve").click();
  await expect(ada.page.getByText("No one is waiting.")).toBeVisible();

  await meet(ada, ben);
  await expect(standing(page)).toContainText("The lost device is shut out.");
  await button(page, "Done").click();
  await expect(button(page, "Show the code")).toBeHidden();
});

test("a second device is listed, stops when the account is replaced, and follows with its work", async ({ device }) => {
  const ada = await device("Ada");
  const desk = await secondDevice(device, ada);
  await ada.call("account.rename_device", { name: "Laptop" });
  await ada.call("sync.now");
  await desk.call("sync.now");
  const page = await desk.open();
  await runCommand(page, "Devices");
  const devices = page.getByRole("list", { name: "Devices" });
  await expect(entry(devices, "Laptop")).toContainText(/Last wrote .* · Personal/);
  await button(devices, "Rename…").click();
  await fill(page, { "Name of this device": "Desk" });
  await button(devices, "Save").click();
  await expect(entry(devices, "This device").first()).toContainText("Desk");
  await button(page, "Close").click();

  const { phrase } = await ada.call("account.replace");
  await desk.call("sync.soon");
  await button(page.getByRole("dialog", { name: "Your account was replaced on another device" }), "Not now").click();
  await desk.add("document", "Meanwhile");
  await button(page, "Enter the new phrase…").click();
  const passphrase = "a new staple entirely";
  await fill(page, { "New recovery phrase": phrase, Passphrase: passphrase, "Repeat passphrase": passphrase });
  await button(page, "Resume syncing").click();
  await expect(page.getByText("This device is on your new account.")).toBeVisible();
  await expect(button(page, "Enter the new phrase…")).toBeHidden();
  await expect(button(sidebar(page), "Sync: Synced")).toBeVisible();
  await desk.call("account.lock");
  await desk.call("account.unlock", { passphrase });
  await ada.call("sync.now");
  await goTo(await ada.open(), "Library");
  await expect(row(ada.page, "Meanwhile")).toBeVisible();
});
