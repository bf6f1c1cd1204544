import { diff } from "@codemirror/merge";
import { Compartment, Transaction } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import { use, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import type { NoteLink } from "../backend/commands";
import { useStore } from "../controls/store";
import { finding, useNthIn } from "../core/finding";
import { SoughtPassage, spanOf } from "../core/passage";
import type { Draft } from "../drafts/draft";
import { finderOf } from "../markdown/addresses";
import { markdownSource } from "./extensions";
import { formatting } from "./formatting";
import { centreMatch, markingFound, markSpan } from "./marking";
import { completingLinks, followingLinks } from "./noteLinks";

/** Changes only what differs, so that the cursor, the selection and the undo history keep their places. */
function takeIn(view: EditorView, shown: string, arrived: string): void {
  const changes = diff(shown, arrived, { timeout: 200 }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: arrived.slice(fromB, toB),
  }));
  view.dispatch({ changes, annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)] });
}

const [linking, searching] = [new Compartment(), new Compartment()];

type EditorProps = {
  draft: Draft;
  hint: string;
  /** It shares its page with other things, which Tab then goes on to. */
  short: boolean;
  /** For a note: where its links lead. */
  links?: NoteLink[];
  onFollow: (address: string) => void;
};

export default function Editor({ draft, hint, short, links, onFollow }: EditorProps) {
  const host = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<EditorView>();
  useLayoutEffect(() => {
    let shown = draft.state.get().body;
    const view = new EditorView({
      parent: host.current ?? undefined,
      doc: shown,
      extensions: [
        linking.of([]),
        searching.of([]),
        short ? [] : formatting,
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
    setEditor(view);
    const unsubscribe = draft.state.subscribe(() => {
      const { body } = draft.state.get();
      if (body !== shown) takeIn(view, shown, body);
    });
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, [draft, hint, short]);

  const follow = useEffectEvent(onFollow);
  useEffect(() => {
    const extensions = links ? [completingLinks, followingLinks(finderOf(links), (address) => follow(address))] : [];
    editor?.dispatch({ effects: linking.reconfigure(extensions) });
  }, [editor, links]);

  const now = useStore(finding);
  const nth = useNthIn(useStore(draft.state).body);
  const pattern = now?.pattern;
  useEffect(
    () => editor?.dispatch({ effects: searching.reconfigure(pattern ? markingFound(pattern, nth) : []) }),
    [editor, pattern, nth],
  );
  // Only a step moves the cursor. Typing may change which match is the current one, too.
  const centre = useEffectEvent(() => editor && pattern && nth !== undefined && centreMatch(editor, pattern, nth));
  useEffect(() => void centre(), [editor, now]);

  const passage = use(SoughtPassage);
  useEffect(() => {
    const span = editor && passage && spanOf(passage, editor.state.doc.toString());
    if (span) markSpan(editor, span);
  }, [editor, passage]);
  return <div ref={host} className={short ? "passage" : "page"} />;
}
