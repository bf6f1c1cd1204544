import { diff } from "@codemirror/merge";
import { Transaction } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import { use, useEffect, useLayoutEffect, useRef } from "react";
import { SoughtPassage, spanOf } from "../core/passage";
import type { Draft } from "../drafts/draft";
import { markdownSource } from "./extensions";
import { markSpan } from "./marking";

/** Changes only what differs, so that the cursor, the selection and the undo history keep their places. */
function takeIn(view: EditorView, shown: string, arrived: string): void {
  const changes = diff(shown, arrived, { timeout: 200 }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: arrived.slice(fromB, toB),
  }));
  view.dispatch({ changes, annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)] });
}

/** A `short` one shares its page with other things. */
export default function Editor({ draft, hint, short }: { draft: Draft; hint: string; short: boolean }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    let shown = draft.state.get().body;
    const view = new EditorView({
      parent: host.current ?? undefined,
      doc: shown,
      extensions: [
        markdownSource("Text"),
        placeholder(hint),
        EditorView.domEventHandlers({ blur: () => void draft.flush() }),
      ],
      dispatchTransactions(transactions, target) {
        target.update(transactions);
        if (!transactions.some((change) => change.docChanged)) return;
        shown = target.state.doc.toString();
        if (!transactions.every((change) => change.annotation(Transaction.remote))) draft.edit({ body: shown });
      },
    });
    const unsubscribe = draft.state.subscribe(() => {
      const { body } = draft.state.get();
      if (body !== shown) takeIn(view, shown, body);
    });
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, [draft, hint]);

  const passage = use(SoughtPassage);
  useEffect(() => {
    const view = passage && host.current && EditorView.findFromDOM(host.current);
    const span = view && spanOf(passage, view.state.doc.toString());
    if (span) markSpan(view, span);
  }, [passage]);
  return <div ref={host} className={short ? "passage" : "page"} />;
}
