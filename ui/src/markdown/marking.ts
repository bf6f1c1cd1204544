import type { ExtraProps } from "react-markdown";
import type { Span } from "../core/passage";

type Element = NonNullable<ExtraProps["node"]>;
type Content = Element["children"][number];

function marked(content: Content, block = false): Content {
  return { type: "element", tagName: "mark", properties: block ? { className: ["whole"] } : {}, children: [content] };
}

function markIn(node: Content, span: Span): Content[] {
  const [start, end] = [node.position?.start.offset, node.position?.end.offset];
  const placed = start !== undefined && end !== undefined;
  if (placed && (end <= span.from || start >= span.to)) return [node];
  if (node.type === "element") {
    // Code, formulas and diagrams are drawn from their whole text.
    if (["pre", "code"].includes(node.tagName)) return [placed ? marked(node, node.tagName === "pre") : node];
    return [{ ...node, children: node.children.flatMap((child) => markIn(child, span)) }];
  }
  if (node.type !== "text" || !placed || !node.value.trim()) return [node];
  // Escapes and indentation make a text shorter than its source, and then it cannot be cut by position.
  if (node.value.length !== end - start) return [marked(node)];
  const [from, to] = [Math.max(0, span.from - start), span.to - start];
  const part = (from: number, to?: number): Content => ({ type: "text", value: node.value.slice(from, to) });
  return [part(0, from), marked(part(from, to)), part(to)];
}

/** A rehype plugin that marks what was drawn from a span of the source. */
export function marking(span: Span) {
  return (tree: Pick<Element, "children">) => {
    tree.children = tree.children.flatMap((child) => markIn(child, span));
  };
}

type Tree = Pick<Element, "children">;
type Text = Extract<Content, { type: "text" }>;

/** Code and formulas are left out, since they are drawn from their whole text. */
function replaceTexts(parent: Tree, replace: (text: Text) => Content[]): void {
  parent.children = parent.children.flatMap((node) => {
    if (node.type === "element" && !["pre", "code"].includes(node.tagName)) replaceTexts(node, replace);
    return node.type === "text" ? replace(node) : [node];
  });
}

/** A rehype plugin that marks the words that are being looked for. */
export function markingFound(pattern: RegExp) {
  const properties = { dataFound: true, className: ["scroll-mt-0"] };
  const part = (value: string, index: number): Content => {
    const text: Text = { type: "text", value };
    return index % 2 ? { type: "element", tagName: "mark", properties, children: [text] } : text;
  };
  return (tree: Tree) => replaceTexts(tree, ({ value }) => value.split(pattern).map(part));
}

/** A rehype plugin that keeps single line breaks. Those between blocks were not written, and have no position. */
export function keepingBreaks() {
  const kept = (text: Text): Content => ({
    type: "element",
    tagName: "span",
    properties: { className: ["whitespace-pre-line"] },
    children: [text],
  });
  return (tree: Tree) => replaceTexts(tree, (text) => [text.position && text.value.includes("\n") ? kept(text) : text]);
}
