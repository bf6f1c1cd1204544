import { ChevronDown } from "lucide-react";
import { OptionButton } from "../controls/Button";
import { openDialog } from "../navigation/dialogs";
import type { ModelChoice } from "./choice";

export function ModelButton({ chosen }: { chosen: ModelChoice | undefined }) {
  return (
    <OptionButton
      aria-label={chosen && `Model: ${chosen.model}`}
      title={chosen && `${chosen.model}, from ${chosen.provider}`}
      className="ml-auto min-w-0 shrink!"
      onClick={() => openDialog({ name: "model" })}
    >
      <span className="truncate">{chosen?.model ?? "Choose a model"}</span>
      <ChevronDown className="size-3.5" />
    </OptionButton>
  );
}
