// As much of the WebDriver protocol as the journey needs.
import { setTimeout as sleep } from "node:timers/promises";

const elementKey = "element-6066-11e4-a52e-4f735466cecf";

export const keys = { enter: "\uE007", end: "\uE010", backspace: "\uE003" };

/** Tries until `attempt` stops throwing: pages reload, and changes arrive when they arrive. */
export async function eventually(attempt, patience = 30_000) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

async function request(url, method, body) {
  const response = await fetch(url, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error} ${value.message} ${JSON.stringify(body ?? "")}`);
  return value;
}

export class WebDriver {
  /** Has the driver at `url` start the app. */
  static async start(url, binary) {
    await eventually(() => request(`${url}/status`, "GET"));
    const capabilities = { alwaysMatch: { "webkitgtk:browserOptions": { binary, args: [] } } };
    const askedAt = performance.now();
    const { sessionId } = await request(`${url}/session`, "POST", { capabilities });
    return Object.assign(new WebDriver(`${url}/session/${sessionId}`), { askedAt });
  }

  constructor(url) {
    this.url = url;
  }

  send(method, path, body) {
    return request(this.url + path, method, body);
  }

  /** Finds the element afresh for each try, since a render may have replaced it. */
  act(xpath, action, body = {}) {
    return eventually(async () => {
      const element = await this.send("POST", "/element", { using: "xpath", value: xpath });
      await this.send("POST", `/element/${element[elementKey]}/${action}`, body);
    });
  }

  click(xpath) {
    return this.act(xpath, "click");
  }

  type(xpath, text) {
    return this.act(xpath, "value", { text });
  }

  /** The value or the text of everything that matches, now. */
  read(xpath) {
    const script = `
      const found = document.evaluate(arguments[0], document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
      return Array.from({ length: found.snapshotLength }, (_, index) => found.snapshotItem(index))
        .map((node) => "selectionEnd" in node ? node.value : node.textContent);`;
    return this.send("POST", "/execute/sync", { script, args: [xpath] });
  }

  /** Runs a function in the page, and waits for what it gives. */
  run(code, ...args) {
    return this.send("POST", "/execute/sync", { script: `return (${code})(...arguments)`, args });
  }

  quit() {
    return this.send("DELETE", "");
  }
}
