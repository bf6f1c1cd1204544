import { Plus, X } from "lucide-react";
import { Button, IconButton } from "../controls/Button";
import { boxStyle, unremembered } from "../controls/Field";

/** The value of a `saved` header is never shown, and stays as it is while none is typed. */
export type Header = { name: string; value: string; saved?: boolean };

/** Those that were given a value. */
export function typedHeaders(headers: Header[]): Record<string, string> {
  return Object.fromEntries(
    headers.filter(({ value }) => value.trim()).map(({ name, value }) => [name.trim(), value.trim()]),
  );
}

export function HeaderFields({ headers, onChange }: { headers: Header[]; onChange: (headers: Header[]) => void }) {
  return (
    <div role="group" aria-label="Headers" className="grid grid-cols-1 gap-1.5">
      {headers.length > 0 && <p className="font-medium">Headers</p>}
      {headers.map((header, index) => {
        const { name, value, saved } = header;
        const change = (part: Partial<Header>) => onChange(headers.with(index, { ...header, ...part }));
        return (
          <div key={index} className="flex items-center gap-2">
            <input
              aria-label="Header name"
              placeholder="Name"
              className={`${boxStyle} h-8`}
              autoFocus={!name}
              disabled={saved}
              required={value !== ""}
              value={name}
              onChange={(event) => change({ name: event.target.value })}
              {...unremembered}
            />
            <input
              aria-label={`Value of ${name.trim() || "the header"}`}
              placeholder={saved ? "Saved. Type to replace it." : "Value"}
              type="password"
              className={`${boxStyle} h-8`}
              required={!saved && name !== ""}
              value={value}
              onChange={(event) => change({ value: event.target.value })}
              {...unremembered}
            />
            <IconButton
              label={`Remove ${name.trim() || "the header"}`}
              icon={X}
              onClick={() => onChange(headers.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      {headers.length > 0 && <p className="caption">Sent with every request, and kept as the key is.</p>}
      <Button
        tone="quiet"
        icon={Plus}
        className="-ml-2 justify-self-start px-2!"
        onClick={() => onChange([...headers, { name: "", value: "" }])}
      >
        Add a header
      </Button>
    </div>
  );
}
