import { useState } from "react";
import { NewPassphrase } from "../account/NewPassphrase";
import type { Failure } from "../backend/failure";
import { useData } from "../core/queries";

/** The passphrase for the new account, asked for where the old one had one, or once the core has wanted one. */
export function usePassphrase(error: Failure | null) {
  const [typed, setTyped] = useState("");
  const [wanted, setWanted] = useState(false);
  if (error?.code === "locked" && !wanted) setWanted(true);
  const asks = useData("account.status", {}).data?.protection === "passphrase" || wanted;
  const fields = asks && (
    <div className="grid gap-1.5">
      <NewPassphrase value={typed} onChange={setTyped} />
      <p className="caption">It unlocks Coterie here from now on. Choose one that the lost device never had.</p>
    </div>
  );
  return { fields, passphrase: asks ? typed : undefined };
}
