import axe from "axe-core";
import { expect, test } from "./devices.js";
import { visitReplacingScreens } from "./replacing-screens.js";
import { visitScreens } from "./screens.js";
import { visitWorkingScreens } from "./working-screens.js";

const looks = [
  { colorScheme: "light", viewport: { width: 900, height: 600 } },
  { colorScheme: "dark", viewport: { width: 1280, height: 800 } },
];

async function check(page, screen) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  const serious = await page.evaluate(async () => {
    // What lies behind a modal dialog cannot be reached, and is checked as a screen of its own.
    const modal = document.body.style.pointerEvents === "none" && document.querySelector("[role=dialog]");
    const { violations } = await window.axe.run(modal || document, { resultTypes: ["violations"] });
    return violations
      .filter(({ impact }) => ["serious", "critical"].includes(impact))
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  });
  expect.soft(serious, screen).toEqual([]);
}

for (const look of looks) {
  test.describe(`${look.colorScheme}, ${look.viewport.width} wide`, () => {
    test.use(look);
    test.describe.configure({ timeout: 300_000 });

    test("axe finds no serious violation in the workspace, its dialogs and the settings", ({ team, device }) =>
      visitScreens({ team, device }, check));

    test("axe finds no serious violation in the assistant and the shared resources", ({ team, model }) =>
      visitWorkingScreens({ team, model }, check));

    test("axe finds no serious violation in replacing an account", ({ team, device, model }) =>
      visitReplacingScreens({ team, device, model }, check));
  });
}
