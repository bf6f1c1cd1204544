import { useState } from "react";
import { Button } from "../controls/Button";
import { TextArea } from "../controls/Field";
import { Actions } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";

const steps = [
  { page: "projectcreate", link: "Create a project", rest: "in Google’s console, with any name." },
  { page: "apis/library/drive.googleapis.com", link: "Enable the Drive API", rest: "in it." },
  { page: "apis/library/picker.googleapis.com", link: "Enable the Picker API", rest: "too." },
  { page: "auth/audience", link: "Publish the app,", rest: "or Google signs you out every week." },
  { page: "auth/clients/create", link: "Create a client", rest: "of the type Desktop app, and download its JSON." },
];

export function ClientSetup({ onSaved }: { onSaved?: () => void }) {
  const [json, setJson] = useState("");
  const save = useCommand("drive.set_client");
  return (
    <>
      <Notice>
        <span className="font-medium">No set-up needed</span> if Google Drive for desktop is installed: choose{" "}
        <em>Synced folder</em> for a workspace, and give it a folder that Drive already syncs.
      </Notice>
      <div>
        <p>To connect directly, make a Google client once. The people you invite need not do this.</p>
        <ol className="mt-2 grid list-decimal gap-1 pl-5 marker:text-soft">
          {steps.map(({ page, link, rest }) => (
            <li key={page}>
              <button
                type="button"
                className="text-accent underline underline-offset-2"
                onClick={() => perform("browser.open", { url: `https://console.cloud.google.com/${page}` })}
              >
                {link}
              </button>{" "}
              {rest}
            </li>
          ))}
        </ol>
      </div>
      <TextArea
        label="Client JSON"
        placeholder="Paste the contents of the downloaded file"
        value={json}
        onChange={setJson}
      />
      <FailureNote error={save.error} />
      <Actions>
        <Button
          disabled={!json.trim()}
          busy={save.pending}
          onClick={async () => (await save.run({ json })) && onSaved?.()}
        >
          Save client
        </Button>
      </Actions>
    </>
  );
}
