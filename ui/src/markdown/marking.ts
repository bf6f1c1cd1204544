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
