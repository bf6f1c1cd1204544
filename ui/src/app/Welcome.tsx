import { KeyRound, Sparkles, UserPlus } from "lucide-react";
import { Keys } from "../controls/keys";
import { type Action, entryStyle } from "../controls/Menu";
import { useData } from "../core/queries";
import { useWorkspace, withArticle } from "../core/workspace";
import { importAction, newAction, temporaryChatAction } from "../items/creation";
import { openDialog } from "../navigation/dialogs";
import { Emblem } from "../workspaces/Switcher";
import { paletteAction } from "./actions";

/** Fills the content pane while no item is open. */
export function Welcome() {
  const workspace = useWorkspace();
  const { name, description, personal, rights, role } = workspace;
  const providers = useData("provider.list", {}).data;
  const steps: Array<Action | false> = [
    providers?.length === 0 && {
      label: "Connect a model",
      icon: Sparkles,
      run: () => openDialog({ name: "settings", tab: "models" }),
    },
    ...(rights.write
      ? [
          newAction("conversation"),
          temporaryChatAction,
          newAction("document"),
          { ...importAction, label: "Import from ChatGPT, Claude or Markdown" },
        ]
      : []),
    !personal &&
      rights.administer && { label: "Invite people", icon: UserPlus, run: () => openDialog({ name: "share" }) },
    personal && {
      label: "Write down your recovery phrase",
      icon: KeyRound,
      run: () => openDialog({ name: "recovery" }),
    },
    paletteAction,
  ];
  return (
    <div className="m-auto w-full max-w-sm px-6">
      <div className="mb-4 px-2">
        <Emblem {...workspace} />
        <h2 className="mt-3 line-clamp-2 text-xl font-semibold tracking-tight wrap-anywhere">
          <bdi>{name}</bdi>
        </h2>
        <p dir="auto" className="mt-1 line-clamp-4 text-soft">
          {description ||
            (personal
              ? "Encrypted, and only for your eyes."
              : `You are ${withArticle(role)} of this shared workspace.`)}
        </p>
      </div>
      {steps
        .filter((step) => step !== false)
        .map(({ label, icon: Icon, keys, run }) => (
          <button
            key={label}
            type="button"
            onClick={run}
            className={`${entryStyle} w-full hover:bg-hover focus-visible:outline-solid`}
          >
            <Icon className="text-soft" />
            {label}
            {keys && (
              <span aria-hidden className="ml-auto">
                <Keys keys={keys} />
              </span>
            )}
          </button>
        ))}
    </div>
  );
}
