import { deliver } from "./devices.js";
import { button, field, goTo, rows, runCommand } from "./gestures.js";
import { beginReplacing, safetyCode, secondDevice, standing } from "./replacing-steps.js";
import { guide } from "./screens.js";

/** Ben loses a device. Calls `look` with the page and the screen's name at each step. */
export async function visitReplacingScreens({ team: { ada, ben }, device, model }, look) {
  await ben.connect(model);
  const desk = await secondDevice(device, ben);
  const page = await ben.open();
  await page.bringToFront();
  const { at, dialog } = guide(page, look);
  await beginReplacing(page);
  await button(page, "Show the phrase").click();
  await at("new phrase", page.getByRole("listitem"));
  await button(page, "I have written it down").click();
  await dialog("replacement, waiting", safetyCode(standing(page)));
  await at("waiting workspace", button(page, "Show the code"));
  await runCommand(page, "Devices");
  await dialog("devices", page.getByText("This device", { exact: true }));

  const stopped = guide(await desk.open(), look);
  await desk.call("sync.soon");
  await stopped.dialog("stopped device", field(desk.page, "New recovery phrase"));
  await stopped.at("stopped banner", button(desk.page, "Enter the new phrase…"));
  await button(desk.page, "Enter the new phrase…").click();
  await button(desk.page, "I did not do this").click();
  await stopped.at("lost device", button(desk.page, "Replace my account"));

  await deliver(ben, ada);
  const admin = guide(await ada.open(), look);
  await goTo(ada.page, "Inbox");
  await rows(ada.page).filter({ hasText: "asks for their place back" }).click();
  await admin.dialog("request for a place back", field(ada.page, "Safety code"));
  await ada.call("member.remove", { name: "Ben" });
  await deliver(ada, ben);
  await at("waiting, with the old account removed", page.getByText("Waiting to get your place back"));
}
