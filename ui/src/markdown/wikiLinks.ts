// Double brackets are read by the parser itself. So code is left alone, and `![[a_b_@2x.png]]` is not first taken
// apart as emphasis and an email address.
import type { Extension as TreeExtension } from "mdast-util-from-markdown";
import type { Construct, State } from "micromark-util-types";
import type {} from "remark-parse";
import type { Processor } from "unified";
import { type FindLink, wikiParts } from "./addresses";

declare module "micromark-util-types" {
  interface TokenTypeMap {
    wikiLink: "wikiLink";
  }
}

const [bang, opening, closing] = [33, 91, 93];
/** The parser's codes for the ends of lines are those below this. */
const tab = -2;

function construct(find: FindLink): Construct {
  return {
    tokenize(effects, ok, nok) {
      const take = (code: number, next: State) => (effects.consume(code), next);
      const one =
        (wanted: number, next: State): State =>
        (code) =>
          code === wanted ? take(code, next) : nok(code);
      const end: State = (code) => {
        const written = this.sliceSerialize(effects.exit("wikiLink"));
        return find(wikiParts(written).address) ? ok(code) : nok(code);
      };
      const inside: State = (code) => {
        if (code === null || code < tab || code === opening) return nok(code);
        return take(code, code === closing ? one(closing, end) : inside);
      };
      const brackets = one(opening, one(opening, inside));
      return (code) => {
        effects.enter("wikiLink");
        return code === bang ? take(code, brackets) : brackets(code);
      };
    },
  };
}

const toTree: TreeExtension = {
  enter: {
    wikiLink(token) {
      const written = this.sliceSerialize(token);
      const { address: url, label } = wikiParts(written);
      const position = { start: token.start, end: token.end };
      const value = label ?? url.replace(/#\^?/g, " › ");
      this.enter(
        written.startsWith("!")
          ? { type: "image", url, alt: label }
          : { type: "link", url, children: [{ type: "text", value, position }] },
        token,
      );
    },
  },
  exit: {
    wikiLink(token) {
      this.exit(token);
    },
  },
};

/** A remark plugin that makes links and pictures of the `[[…]]` and `![[…]]` that lead to an item. */
export function wikiLinks(this: Processor, find: FindLink): void {
  const [data, wikiLink] = [this.data(), construct(find)];
  (data.micromarkExtensions ??= []).push({ text: { [bang]: wikiLink, [opening]: wikiLink } });
  (data.fromMarkdownExtensions ??= []).push(toTree);
}
