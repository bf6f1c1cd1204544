import { useEffect, useState } from "react";
import type { NewLink } from "../backend/commands";
import { CopyField, copyText } from "../controls/Copy";
import { Notice } from "../controls/Notice";
import { caveats } from "../core/commands";
import { Warnings } from "../core/Feedback";
import { useWorkspace } from "../core/workspace";
import { ShareAgain } from "../drive/DriveSharing";
import { serverAddress } from "../storage/servers";

/** A link just made. Its secret is not kept, so this is the one time that it can be seen. */
export function Handover({ made }: { made: NewLink }) {
  const { link, password, delivered, google_reminder } = made;
  const [mended, setMended] = useState(false);
  // A refused share leaves the result pending too, and its own warning says why.
  const warnings = mended ? [] : made.warnings.length > 0 ? made.warnings : caveats(made);
  const workspace = useWorkspace();
  const [{ remote }, server] = [workspace, serverAddress(workspace)];
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!delivered) void copyText(link).then(setCopied);
  }, [link, delivered]);
  const advice = [
    copied ? "The link is copied." : "Copy the link now.",
    "It is shown only this once; send it privately.",
    password && "Send the password another way.",
    remote?.kind === "folder" && `Share the workspace’s folder with them too: ${remote.place}`,
    server && `They also need a login for the server, which is not in the link: ${server}`,
  ];
  return (
    <div className="grid grid-cols-1 gap-3 rounded-xl border p-3">
      <Warnings warnings={warnings} />
      {warnings.length > 0 && <ShareAgain onShared={() => setMended(true)} />}
      <Notice tone={warnings.length > 0 ? "info" : "good"}>
        {delivered
          ? "The invitation goes to their list in Coterie, so there is no link to pass on. This one works too."
          : advice.filter(Boolean).join(" ")}
      </Notice>
      <CopyField label="Link" value={link} />
      {password && <CopyField label="Temporary password" value={password} />}
      {google_reminder && <Notice>{google_reminder}</Notice>}
    </div>
  );
}
