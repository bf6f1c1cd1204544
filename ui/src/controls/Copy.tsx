import { Check, Copy } from "lucide-react";
import { useEffect, useState } from "react";
import { Button, IconButton } from "./Button";
import { TextField } from "./Field";
import { toast } from "./toasts";

/** False when the system refuses, as it may when the click that asked is some time past. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export function CopyButton({ text, label, compact }: { text: string; label: string; compact?: boolean }) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy() {
    if (await copyText(text)) setCopied(true);
    else toast({ text: "The clipboard is not available. Select the text and copy it by hand.", problem: true });
  }

  const icon = copied ? Check : Copy;
  return compact ? (
    <IconButton label={label} icon={icon} onClick={copy} />
  ) : (
    <Button icon={icon} onClick={copy}>
      {label}
    </Button>
  );
}

export function CopyField({ label, value }: { label: string; value: string }) {
  return (
    <TextField
      label={label}
      value={value}
      readOnly
      onChange={() => undefined}
      onFocus={(event) => event.target.select()}
      beside={<CopyButton label="Copy" text={value} />}
    />
  );
}
