// What depends on the webview, which a browser test cannot show.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { brightnessAt, clipboard, copy, drop, focusWindow, press, sweep, type } from "./hands.mjs";
import { on } from "./member.mjs";
import { withChat } from "./prepared-chat.mjs";
import { scan } from "./scan.mjs";
import { eventually } from "./webdriver.mjs";

const picture = readFileSync(join(import.meta.dirname, "../../icons/128x128.png"));
const code = "# Area\nclass Plot:\n    def __init__(self):\n\tself.size = 2*3*4";
const thumbnails = "//*[@data-composer]/..//img/@alt";

test("typing, undo, pasting, copying, dropping and zoom work with a real keyboard and mouse", (context) =>
  withChat("Birds", ["Which?", "Grey herons"], async (member, model, directory) => {
    const { window } = member;
    await focusWindow();
    type("heron");
    await member.sees(on.composer, ["heron"]);
    press("ctrl+z");
    await member.sees(on.composer, [""]);
    press("ctrl+shift+z");
    await member.sees(on.composer, ["heron"]);

    await copy(code);
    press("ctrl+a", "ctrl+v");
    await member.sees(on.composer, [code]);
    await copy(picture, "image/png");
    press("ctrl+v");
    await member.sees(thumbnails, ["Pasted image.png"]);

    const path = join(directory, "tide tables.txt");
    writeFileSync(path, "High water at noon");
    context.after(
      await drop(path, directory, async () => assert.match((await window.read("//body")).join(), /Drop to attach/)),
    );
    await member.sees("//*[@data-composer]/..//bdi", ["tide tables.txt"]);

    model.replies.push("Twenty-four");
    await focusWindow();
    press("Return");
    await member.sees("//article", /Twenty-four/);
    assert.equal(await window.run(() => document.querySelector("article .prose").innerText.trimEnd()), code);
    const sent = JSON.stringify(model.chats[0].messages);
    assert.ok(sent.includes("data:image/png;base64,") && sent.includes("High water at noon"), sent.slice(0, 500));

    await sweep(window, "//article//p[.='Twenty-four']");
    press("ctrl+c");
    await eventually(() => assert.equal(clipboard(), "Twenty-four"));
    type("More");
    await member.sees(on.composer, ["More"]);
    await window.click(on.button("Copy message"));
    await eventually(() => assert.equal(clipboard(), code));

    const width = await window.run(() => innerWidth);
    const zoomsTo = (factor) =>
      eventually(async () => assert.equal(Math.round((100 * width) / (await window.run(() => innerWidth))), factor));
    press("ctrl+equal", "ctrl+plus");
    await zoomsTo(125);
    press("ctrl+0", "ctrl+minus");
    await zoomsTo(90);
  }));

test("a draft, the open chat and the dark come through a switch, and leave nothing readable", () => {
  async function prepare(device) {
    await device.call("settings.set", { key: "theme", value: "dark" });
    await device.call("workspace.create", { name: "Lab", folder: device.folder });
    await device.call("workspace.switch", { slug: "personal" });
  }
  async function visit(member, _, directory) {
    await focusWindow();
    await member.window.click(on.role("option", "Birds"));
    await member.sees("//article", /Grey herons/);
    type("kingfisher");
    await member.sees(on.composer, ["kingfisher"]);

    const x = (await member.window.run(() => innerWidth)) - 10;
    let brightest = 0;
    const watching = setInterval(() => (brightest = Math.max(brightest, brightnessAt(x, 400))), 5);
    try {
      await member.chooseInSwitcher("Lab");
      await member.sees("//main", /Everyone in Lab/);
      await member.sees(on.composer, [""]);
      await member.chooseInSwitcher("Personal");
      await member.sees(on.composer, ["kingfisher"]);
    } finally {
      clearInterval(watching);
    }
    await member.sees("//article", /Grey herons/);
    assert.ok(brightest > 0 && brightest < 60, `The window's background reached ${brightest} of 255`);
    assert.deepEqual(scan(directory, ["kingfisher"]).leaks, []);
  }
  return withChat("Birds", ["Which?", "Grey herons"], visit, { prepare });
});
