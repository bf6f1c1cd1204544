import type { Html, Parent, PhrasingContent, RootContent } from "mdast";
import type { FindLink } from "./addresses";

const holdsBlocks = ["root", "blockquote", "listItem", "footnoteDefinition"];

function partsOf({ value, position }: Html, find: FindLink): PhrasingContent[] {
  return value.split(/(<img\s[^<>]*>)/).map((part, index) => {
    const attribute = (name: string) => new RegExp(`\\s${name}="([^"]*)"`).exec(part)?.[1] ?? "";
    const [url, width] = [attribute("src"), /^\d+(?=(px)?$)/.exec(attribute("width"))?.[0]];
    if (index % 2 === 0 || !find(url)) return { type: "text", value: part, position };
    return { type: "image", url, alt: attribute("alt") + (width ? `|${width}` : ""), position };
  });
}

function replaceIn(parent: Parent, find: FindLink): void {
  parent.children = parent.children.flatMap((node): RootContent[] => {
    if ("children" in node) replaceIn(node, find);
    const children = node.type === "html" ? partsOf(node, find) : [];
    if (!children.some(({ type }) => type === "image")) return [node];
    return holdsBlocks.includes(parent.type) ? [{ type: "paragraph", children, position: node.position }] : children;
  });
}

/** A remark plugin that makes pictures of the `<img>` tags that lead to an item. All other HTML stays text. */
export function imageTags(find: FindLink) {
  return (tree: Parent) => replaceIn(tree, find);
}
