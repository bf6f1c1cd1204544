// A diagram's text comes from anyone, and Mermaid's language has links, images and styles. So the drawing never joins
// the page: it is shown as an image, in which a browser runs no script, follows no link and fetches nothing.
import inter from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline";
import mermaid from "mermaid";

export type Drawing = { url: string; width: number; height: number };

/** An image cannot use the page's font or its colours, so it is given both. */
const fontFace = `@font-face { font-family: "Inter Variable"; font-weight: 100 900; src: url(${inter}); }`;

const palettes = {
  light: {
    ground: "#fbfaf8",
    ink: "#1f1e1c",
    line: "#5f5d58",
    note: "#faefd9",
    edges: ["#0b6b62", "#1d56b3", "#a86a0c", "#6a3bb8", "#a3286a", "#5f5d58"],
    fills: ["#e7f2ef", "#e8eefa", "#faefd9", "#f0eafa", "#fae9f1", "#f0eeea"],
  },
  dark: {
    ground: "#19191b",
    ink: "#ececea",
    line: "#a8a8a5",
    note: "#382f1e",
    edges: ["#5ccfbf", "#92bcff", "#f2c069", "#c9adff", "#f59ac8", "#a8a8a5"],
    fills: ["#1c302e", "#1f2939", "#382f1e", "#2c253a", "#38242e", "#2a2a2c"],
  },
};

function themeVariables(scheme: keyof typeof palettes) {
  const { ground, ink, line, note, edges, fills } = palettes[scheme];
  return {
    fontFamily: '"Inter Variable", sans-serif',
    background: ground,
    edgeLabelBackground: ground,
    primaryTextColor: ink,
    textColor: ink,
    lineColor: line,
    mainBkg: fills[0],
    primaryBorderColor: edges[0],
    nodeBorder: edges[0],
    noteBkgColor: note,
    noteBorderColor: edges[2],
    noteTextColor: ink,
    // Mermaid has twelve colours for slices, actors and groups.
    borderColorArray: [...edges, ...edges],
    bkgColorArray: [...fills, ...fills],
    strokeWidth: 1,
    dropShadow: "none",
  };
}

/** Rejects if the text is no diagram. */
export async function draw(source: string, scheme: keyof typeof palettes): Promise<Drawing> {
  const { svg, width, height } = await mermaid.render("diagram", source, {
    config: {
      securityLevel: "strict",
      secure: ["theme", "themeVariables", "themeCSS"],
      theme: scheme === "dark" ? "dark" : "default",
      themeVariables: themeVariables(scheme),
      gantt: { useWidth: 720 },
      output: { cssVariables: false },
    },
  });
  const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
  if (parsed.querySelector("parsererror")) throw new Error("The drawing is not well formed.");
  const root = parsed.documentElement;
  // Each would be drawn as a broken picture.
  root.querySelectorAll("image").forEach((image) => image.remove());
  root.setAttribute("width", String(width));
  root.setAttribute("height", String(height));
  root.appendChild(parsed.createElementNS(root.namespaceURI, "style")).textContent = fontFace;
  return {
    url: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(root))}`,
    width,
    height,
  };
}
