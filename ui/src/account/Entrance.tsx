import type { ReactNode } from "react";
import logo from "../../../icons/icon.svg";

/** The page around what comes before a workspace: first launch, restoring and unlocking. */
export function Entrance({ title, text, children }: { title: string; text: string; children: ReactNode }) {
  return (
    <main className="flex h-full overflow-y-auto bg-side">
      <div className="m-auto grid w-96 grid-cols-1 gap-4 py-6">
        <div className="text-center">
          <img src={logo} alt="" className="mx-auto size-14" />
          <h1 className="mt-2 text-xl font-semibold tracking-tight">{title}</h1>
          <p className="mt-1 text-balance text-soft">{text}</p>
        </div>
        <div className="grid grid-cols-1 gap-2 rounded-xl border bg-canvas p-5">{children}</div>
      </div>
    </main>
  );
}
