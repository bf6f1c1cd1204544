import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

const tones = {
  primary: "bg-accent text-on-accent enabled:hover:brightness-110 focus-visible:outline-offset-2",
  plain: "border border-edge bg-raised enabled:hover:bg-hover",
  quiet: "text-soft enabled:hover:bg-hover enabled:hover:text-ink",
  danger: "border border-edge bg-raised text-danger enabled:hover:bg-danger-tint",
};

type ButtonProps = ComponentProps<"button"> & { tone?: keyof typeof tones; icon?: LucideIcon; busy?: boolean };

export function Spinner() {
  return <LoaderCircle className="animate-spin" />;
}

export function Button({ tone = "plain", icon: Icon, busy, disabled, className = "", children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      disabled={busy || disabled}
      className={`inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-lg px-3 font-medium whitespace-nowrap disabled:opacity-50 ${tones[tone]} ${className}`}
      {...rest}
    >
      {busy ? <Spinner /> : Icon && <Icon />}
      {children}
    </button>
  );
}

type IconButtonProps = ComponentProps<"button"> & { label: string; icon: LucideIcon };

export function IconButton({ label, icon: Icon, className = "", ...rest }: IconButtonProps) {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={`inline-flex size-7 shrink-0 items-center justify-center rounded-md disabled:opacity-40 aria-pressed:text-accent ${tones.quiet} ${className}`}
      {...rest}
    >
      <Icon />
    </button>
  );
}

/** A small, quiet button in a row of options. It is tinted while its option is `on`. */
export function OptionButton({ on, className = "", ...rest }: ButtonProps & { on?: boolean }) {
  return (
    <Button
      tone="quiet"
      className={`h-7! px-2! font-normal! ${on ? "bg-tint text-accent!" : ""} ${className}`}
      {...rest}
    />
  );
}
