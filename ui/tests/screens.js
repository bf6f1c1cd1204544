import { collide } from "./devices.js";
import {
  button,
  choose,
  editor,
  field,
  fill,
  goTo,
  listRows,
  openTab,
  row,
  rows,
  runCommand,
  sidebar,
  switcher,
  switchTo,
} from "./gestures.js";

const reply = `Count each plot **twice**, and use the Lincoln–Petersen estimate \\(N = nK/k\\).

\`\`\`python
def estimate(marked, caught, recaught):
    return marked * caught / recaught  # assumes a closed population
\`\`\`

| Plot | Marked | Recaught |
|---|---|---|
| North marsh | 42 | 11 |`;

async function furnish({ ada, ben }) {
  await collide({ ada, ben });
  const parent = await ada.add("folder", "Surveys");
  await ada.add("folder", "Spring", "", { parent });
  await ada.add(
    "prompt",
    "A title so long that it cannot fit in the list, in the heading, or anywhere else it is shown",
  );
  await ada.add("context", "ملاحظات ميدانية", "رأينا مالك الحزين عند الفجر.\n\n明日は北の湿地を調査します。");
  const body =
    "# Method\n\nWalk the marsh at *dawn*, and log each heron in `counts.csv`.\n\n- [x] Order rings\n- [ ] Book the boat";
  await ada.add("document", "Survey protocol", body, { parent, tags: ["herons"] });
  const conversation = await ada.add("conversation", "Estimating the colony");
  await ada.call("message.add", { conversation, text: "How do we estimate the heron colony from two visits?" });
  await ada.call("message.add", { conversation, role: "assistant", text: reply });
}

/** Ways to stop and look, once a landmark shows that the screen is there. */
export function guide(page, look) {
  const at = async (name, landmark) => {
    await landmark.first().waitFor();
    await look(page, name);
  };
  const dialog = async (name, landmark = page.getByRole("dialog")) => {
    await at(name, landmark);
    await page.keyboard.press("Escape");
  };
  const tabs = async (prefix) => {
    await page.getByRole("tab").first().waitFor();
    for (const tab of await page.getByRole("tab").allTextContents()) {
      await openTab(page, tab);
      await look(page, `${prefix} ${tab}`);
    }
    await button(page, "Close").click();
  };

  return { at, dialog, tabs };
}

/** Goes through the app's screens, and calls `look` with the page and the screen's name at each. */
export async function visitScreens({ team, device }, look) {
  await furnish(team);
  const cleo = await device("Cleo", { account: false });
  const newcomer = await cleo.open();
  await look(newcomer, "first launch");
  await button(newcomer, "I have a recovery phrase").click();
  await look(newcomer, "restore");
  await cleo.call("account.create", { name: "Cleo", passphrase: "correct horse battery" });
  await cleo.call("account.lock");
  await button(await cleo.open(), "Forgot passphrase?").click();
  await guide(newcomer, look).at("forgotten passphrase", field(newcomer, "Recovery phrase"));
  await newcomer.close();

  const page = await team.ada.open();
  const { at, dialog, tabs } = guide(page, look);
  await at("shared workspace", rows(page));
  await row(page, "Estimating the colony").click({ button: "right" });
  await dialog("right-click menu", page.getByRole("menu"));
  await row(page, "Estimating the colony").click();
  await at("conversation", page.locator(".katex"));
  await page.keyboard.press("Control+f");
  await field(page, "Find in this item").fill("heron");
  await dialog("find bar", page.getByText("1 of 1"));
  await goTo(page, "Assistant");
  await at("instructions", listRows(page));
  await row(page, "ملاحظات ميدانية").click();
  await at("right to left", editor(page));
  await goTo(page, "Library");
  await at("library", row(page, "Survey protocol"));
  await row(page, "Survey protocol").click();
  await at("editor", page.getByText("Book the boat").last());
  await button(page, "Reading view").click();
  await at("reading view", field(page, "Done"));
  for (const name of ["History", "Move to a folder", "Copy to another workspace"]) {
    await choose(page, "Item actions", name);
    await dialog(name);
  }
  await switcher(page).click();
  await dialog("switcher", page.getByRole("menu"));
  await button(page, /^Sync:/).click();
  await dialog("sync");
  await button(page, "Search").click();
  await page.getByRole("searchbox").fill("heron");
  await at("search", page.getByRole("mark"));
  await goTo(page, "Inbox");
  await at("inbox", field(page, "For you"));
  await goTo(page, "Inbox", "Conflicts");
  await at("conflict", field(page, "Original text"));
  await goTo(page, "Inbox", "Activity");
  await at("activity", page.getByRole("listitem"));
  await goTo(page, "Library", "Trash");
  await at("empty trash", page.getByText("The trash is empty"));
  await button(page, "Collapse the sidebar").click();
  await at("collapsed sidebar", button(page, "Show the sidebar"));
  await button(page, "Show the sidebar").click();

  await button(sidebar(page), "Share").click();
  await fill(page, { Name: "Cleo" });
  await button(page, "Invite").click();
  const link = await field(page, "Link").inputValue();
  await tabs("share");
  await runCommand(page, "Join with a link");
  await fill(page, { "Invitation link": link });
  await dialog("join", field(page, "Folder"));
  await runCommand(page, "Workspace settings");
  await tabs("workspace");
  for (const name of ["Import", "New shared workspace", "Ask to join", "Invitations", "Keyboard shortcuts"]) {
    await runCommand(page, name);
    await dialog(name);
  }
  await runCommand(page, "New shared workspace");
  await page.getByRole("radio", { name: "WebDAV or S3" }).click();
  await field(page, "Service").selectOption("MinIO");
  await fill(page, { Address: "http://nas.invalid/bucket" });
  await look(page, "server form");
  await button(page, "Test").click();
  await button(page.getByRole("alertdialog"), "Cancel").click();
  await at("server form with a problem", page.getByRole("alert"));
  await button(page, "Close").click();
  await page.keyboard.press("Control+k");
  await dialog("palette");

  await switchTo(page, "Personal");
  await at("personal workspace", field(page, "Connect a model"));
  await goTo(page, "Library");
  await at("empty library", page.getByText("Nothing here yet"));
  await button(page, "Settings").click();
  await tabs("settings");
  await runCommand(page, "Recovery phrase");
  await button(page, "Show the phrase").click();
  await dialog("recovery phrase", page.getByRole("listitem"));
  await page.keyboard.press("Control+Shift+L");
  await at("unlock", button(page, "Unlock"));
}
