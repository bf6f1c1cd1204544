import { useRef, useState } from "react";
import type { StorageSignIn } from "../backend/commands";
import { Failure } from "../backend/failure";
import { TextField } from "../controls/Field";
import { FieldRow } from "../controls/Form";
import { optional } from "../core/commands";
import { askConsent, type Consent } from "./consent";
import { originOf, type Server, useHasLogin } from "./servers";
import { useProblem } from "./useProblem";

export type Login = Omit<StorageSignIn, "host">;

type Asking = {
  /** The fields must be filled in, unless a login is kept. */
  required?: boolean;
  autoFocus?: boolean;
  /** The kept password is the one being replaced. */
  renews?: boolean;
  problem?: string;
  onEdit?: () => void;
};

const labels = { webdav: ["User", "Password"], s3: ["Access key", "Secret key"] } as const;

/** The fields of a server's login, and the way to send it. The secret is nowhere but here, and only until it is used. */
export function useLogin(server: Server | null | undefined, asking: Asking = {}) {
  const { required, autoFocus, renews, problem, onEdit } = asking;
  const [user, setUser] = useState("");
  const [secret, setSecret] = useState("");
  const secretField = useRef<HTMLInputElement>(null);
  // What was agreed to for one server says nothing of another.
  const consents = useRef(new Map<string, Consent>());
  const [isKept, origin] = [useHasLogin(server), originOf(server?.url ?? "")];
  const typed = (): Login => ({ user: optional(user), secret: secret || undefined, ...consents.current.get(origin) });

  /** Tries again after each thing that the person agrees to. `problemIn` finds a failure that a result carries. */
  async function tryOut<T>(
    attempt: (login: Login) => Promise<T>,
    problemIn?: (result: T) => unknown,
  ): Promise<T | null> {
    const [result, thrown] = await attempt(typed()).then(
      (result) => [result, problemIn?.(result)] as const,
      (thrown: unknown) => [null, thrown] as const,
    );
    if (!thrown || !server) return result;
    const failure = Failure.from(thrown);
    if (failure.remedy?.action === "storage_login") secretField.current?.focus();
    const consent = await askConsent(failure);
    if (!consent) return result;
    consents.current.set(origin, { ...consents.current.get(origin), ...consent });
    return tryOut(attempt, problemIn);
  }

  const forgetSecret = () => setSecret("");

  /** Gives null on a failure, after which the secret stays, to be corrected. */
  async function send<T>(attempt: (login: Login) => Promise<T>): Promise<T | null> {
    const result = await tryOut(attempt);
    if (result) forgetSecret();
    return result;
  }

  const { marks, note } = useProblem(problem);
  const [userLabel, secretLabel] = labels[server?.kind ?? "webdav"];
  const keepsSecret = isKept && !renews;
  const fields = (
    <div className="grid grid-cols-1 gap-1.5">
      <FieldRow>
        <TextField
          label={userLabel}
          required={required && !isKept}
          autoFocus={autoFocus && !(isKept && renews)}
          placeholder={isKept ? "As before" : undefined}
          value={user}
          onChange={(text) => (setUser(text), onEdit?.())}
        />
        <TextField
          ref={secretField}
          label={secretLabel}
          type="password"
          required={required && !keepsSecret}
          autoFocus={autoFocus && isKept && renews}
          placeholder={keepsSecret ? "As before" : undefined}
          {...marks}
          value={secret}
          onChange={(text) => (setSecret(text), onEdit?.())}
        />
      </FieldRow>
      {note}
      {keepsSecret && !note && (
        <p className="caption">You have a login for this server. Leave these empty to use it.</p>
      )}
    </div>
  );
  return { fields, typed, tryOut, send, forgetSecret };
}
