// Diagrams as a model might write them, for the browser tests and the window test.
import { once } from "node:events";
import { createServer } from "node:http";

export const fenced = (source) => `\`\`\`mermaid\n${source}\n\`\`\``;

export const flowchart = "flowchart LR\n  A[Count nests] --> B{Over forty?}\n  B -->|yes| C[Ring the chicks]";

/** Valid diagrams, each of which names `url` in one of the ways that Mermaid's language has. */
export const reachingFor = (url) => [
  `%%{init: {"securityLevel": "loose", "themeCSS": "@import url(${url}/import); .node { fill: url(${url}/css) }"}}%%\n${flowchart}`,
  `---\nconfig:\n  htmlLabels: true\n  imageLabels: true\n  fontFamily: "x; background: url(${url}/font)"\n  themeCSS: "svg { background: url(${url}/front) }"\n---\nflowchart LR\n  A["<img src='${url}/label' onerror='document.title=1'>"] --> B["<a href='${url}/anchor'>Go</a>"]`,
  `flowchart LR\n  A@{ img: "${url}/shape", label: "Nest" } --> B@{ icon: "${url}/icon:bird", form: "square" }`,
  `flowchart LR\n  A[Follow]\n  click A href "${url}/link" _self`,
  `flowchart LR\n  A[Run]\n  click A href "javascript:document.title=1"`,
  `flowchart LR\n  A[Call]\n  click A call alert(1)`,
  `sequenceDiagram\n  participant A\n  link A: Site @ ${url}/menu\n  properties A: {"icon": "${url}/actor"}\n  A->>A: Hello`,
];

/** Mermaid's grammar has no place for an address in a style, so these stay code. */
export const styledWith = (url) => [
  `flowchart LR\n  A:::far\n  classDef far fill:url(${url}/class)`,
  `flowchart LR\n  A\n  style A cursor:url(${url}/style)`,
];

/** A server on loopback that notes what it is asked for. */
export async function startListener() {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => (server.close(), server.closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, asked, stop };
}
