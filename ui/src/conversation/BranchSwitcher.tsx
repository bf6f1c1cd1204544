import { ChevronLeft, ChevronRight } from "lucide-react";
import type { Message } from "../backend/commands";
import { IconButton } from "../controls/Button";

export function BranchSwitcher({
  message: { id, branches },
  onBranch,
}: {
  message: Message;
  onBranch: (id: string) => void;
}) {
  if (branches.length < 2) return null;
  const index = branches.findIndex((branch) => branch.id === id);
  const step = (by: number, label: string, icon: typeof ChevronLeft) => {
    const branch = branches[index + by];
    return (
      <IconButton
        label={branch ? `${label}, by ${branch.author}` : label}
        icon={icon}
        disabled={!branch}
        onClick={() => branch && onBranch(branch.id)}
      />
    );
  };
  return (
    <div role="group" aria-label="Branches" className="caption flex min-w-0 items-center">
      {step(-1, "Previous branch", ChevronLeft)}
      <span className="truncate tabular-nums">
        {index + 1} of {branches.length} · <bdi>{branches[index]?.author}</bdi>
      </span>
      {step(1, "Next branch", ChevronRight)}
    </div>
  );
}
