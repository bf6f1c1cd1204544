import { useEffect, useRef } from "react";
import { useData } from "../core/queries";
import type { ModelChoice } from "./choice";
import { ProviderForm } from "./ProviderForm";

type ProviderCardProps = {
  /** A message is waiting. */
  sends: boolean;
  /** How often one was held back for want of a key, which takes the focus there, even if the card is drawn later. */
  asked: number;
  onConnected: (model?: ModelChoice) => void;
};

/** What a chat shows until there is a provider. */
export function ProviderCard({ sends, asked, onConnected }: ProviderCardProps) {
  const presets = useData("provider.presets", {}).data;
  const card = useRef<HTMLElement>(null);
  const drawn = !!presets;
  useEffect(() => {
    if (asked > 0 && drawn) card.current?.querySelector<HTMLElement>("[data-key]")?.focus();
  }, [asked, drawn]);
  return (
    presets && (
      <section
        ref={card}
        aria-label="Connect a model"
        className="grid w-full grid-cols-1 gap-3 rounded-2xl border bg-panel p-4"
      >
        <div>
          <h2 className="text-[15px] font-semibold">Connect a model</h2>
          <p className="text-soft">Your key is kept encrypted, and goes only to its provider.</p>
        </div>
        <ProviderForm
          presets={presets}
          taken={[]}
          brief={sends ? "Connect and send" : "Connect"}
          onDone={onConnected}
        />
      </section>
    )
  );
}
