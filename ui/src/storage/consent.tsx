import type { StorageSignIn } from "../backend/commands";
import type { Failure } from "../backend/failure";
import { confirm } from "../controls/confirm";
import { Fingerprint } from "./Fingerprint";

export type Consent = Pick<StorageSignIn, "allow_http" | "trust_certificate">;

/** Asks what the failure wants agreed to. Null if it wants nothing, or the person says no. */
export async function askConsent({ remedy, message }: Failure): Promise<Consent | null> {
  switch (remedy?.action) {
    case "allow_http": {
      const question = { title: "Connect without encryption?", text: message, accept: "Use plain HTTP", danger: true };
      return (await confirm(question)) ? { allow_http: true } : null;
    }
    case "trust_certificate": {
      const { fingerprint } = remedy;
      const trusted = await confirm({
        title: "Trust this certificate?",
        text: message.replace(fingerprint, "below"),
        detail: <Fingerprint fingerprint={fingerprint} />,
        accept: "It matches, trust it",
      });
      return trusted ? { trust_certificate: fingerprint } : null;
    }
    default:
      return null;
  }
}
