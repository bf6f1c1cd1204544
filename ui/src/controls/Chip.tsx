import { type LucideIcon, X } from "lucide-react";

type ChipProps = { label: string; icon: LucideIcon; onOpen?: () => unknown; onRemove?: () => unknown };

/** Something that is attached or referred to. */
export function Chip({ label, icon: Icon, onOpen, onRemove }: ChipProps) {
  const content = (
    <>
      <Icon className="size-3.5" />
      <bdi className="truncate">{label}</bdi>
    </>
  );
  const style = "flex h-full min-w-0 items-center gap-1.5 rounded-md px-1.5";
  return (
    <span className="caption inline-flex h-6 max-w-[min(14rem,100%)] shrink-0 items-center rounded-md border">
      {onOpen ? (
        <button type="button" title={label} onClick={onOpen} className={`${style} hover:bg-hover hover:text-ink`}>
          {content}
        </button>
      ) : (
        <span title={label} className={style}>
          {content}
        </span>
      )}
      {onRemove && (
        <button
          type="button"
          aria-label={`Remove ${label}`}
          onClick={onRemove}
          className="-ml-1 grid h-full w-5 shrink-0 place-items-center rounded-md hover:text-ink"
        >
          <X className="size-3" />
        </button>
      )}
    </span>
  );
}
