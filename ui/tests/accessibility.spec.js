import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./devices.js";
import { visitScreens } from "./screens.js";

const looks = [
  { colorScheme: "light", viewport: { width: 900, height: 600 } },
  { colorScheme: "dark", viewport: { width: 1280, height: 800 } },
];

for (const look of looks) {
  test.describe(`${look.colorScheme}, ${look.viewport.width} wide`, () => {
    test.use(look);

    test("axe finds no serious violation on any screen", async ({ team, device }) => {
      test.setTimeout(300_000);
      await visitScreens({ team, device }, async (page, screen) => {
        // Legacy mode skips a blank page for each run, which only frames need.
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
        const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
        expect
          .soft(
            serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
            screen,
          )
          .toEqual([]);
      });
    });
  });
}
