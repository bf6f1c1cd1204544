import assert from "node:assert/strict";
import { test } from "node:test";
import { fenced, flowchart, reachingFor, startListener } from "../../ui/tests/diagrams.js";
import { on } from "./member.mjs";
import { withChat } from "./prepared-chat.mjs";
import { eventually } from "./webdriver.mjs";

/** The share of each diagram that has been painted on. */
function inked() {
  return [...document.querySelectorAll("img[alt=Diagram]")].map((image) => {
    const { naturalWidth: width, naturalHeight: height } = image;
    const canvas = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const opacities = canvas.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 3);
    return opacities.filter(Boolean).length / opacities.length;
  });
}

test("diagrams are drawn under the window's content security policy, and fetch nothing", async (context) => {
  const listener = await startListener();
  context.after(listener.stop);
  const sources = [flowchart, ...reachingFor(listener.url)];
  await withChat("Drawings", ["Draw them", sources.map(fenced).join("\n\n")], async ({ window }) => {
    await window.click(on.role("option", "Drawings"));
    await eventually(async () => {
      const shares = await window.run(inked);
      assert.equal(shares.filter((share) => share > 0).length, sources.length, `Painted: ${shares}`);
    });
    assert.deepEqual(listener.asked, []);
  });
});
