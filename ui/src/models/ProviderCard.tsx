import { useData } from "../core/queries";
import type { ModelChoice } from "./choice";
import { ProviderForm } from "./ProviderForm";

/** Takes the focus to the card's key, if a card is on screen. */
export function askForKey(): boolean {
  const field = document.querySelector<HTMLElement>("main [data-key]");
  field?.focus();
  return !!field;
}

/** What a chat shows until there is a provider. It `sends` where a message is waiting. */
export function ProviderCard({ sends, onConnected }: { sends: boolean; onConnected: (model?: ModelChoice) => void }) {
  const presets = useData("provider.presets", {}).data;
  return (
    presets && (
      <section aria-label="Connect a model" className="grid w-full grid-cols-1 gap-3 rounded-2xl border bg-panel p-4">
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
