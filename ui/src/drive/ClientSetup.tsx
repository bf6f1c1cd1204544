import { useState } from "react";
import { Button } from "../controls/Button";
import { TextArea } from "../controls/Field";
import { Actions } from "../controls/Form";
import { Notice } from "../controls/Notice";
import { perform, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";

const cloudConsole = "https://console.cloud.google.com";

const steps = [
  { page: "projectcreate", link: "Create a project", rest: "in Google’s console, with any name." },
  { page: "apis/library/drive.googleapis.com", link: "Enable the Google Drive API", rest: "in it." },
  { page: "apis/library/picker.googleapis.com", link: "Enable the Google Picker API", rest: "too." },
  { page: "auth/branding", link: "Fill in Branding", rest: "under Google Auth Platform: a name and your address." },
  {
    page: "auth/audience",
    link: "Choose the audience",
    rest: "External, and leave it in Testing. If you are all in one Google Workspace organisation, choose Internal and skip the next step.",
  },
  { page: "auth/audience", link: "Add test users:", rest: "yourself and each member, 100 at most." },
  { page: "auth/scopes", link: "Add the scopes", rest: "drive.file and drive.appdata." },
  {
    page: "auth/clients/create",
    link: "Create a client",
    rest: "of the type Desktop app. Download its JSON at once, as the secret is shown only once.",
  },
];

function OutsideLink({ url, children }: { url: string; children: string }) {
  return (
    <button
      type="button"
      title={url}
      className="text-accent underline underline-offset-2"
      onClick={() => perform("browser.open", { url })}
    >
      {children}
    </button>
  );
}

export function ClientSteps() {
  return (
    <div className="grid gap-2">
      <p>To connect directly, make a Google client once. The people you invite need not do this.</p>
      <ol className="grid list-decimal gap-1 pl-5 marker:text-soft">
        {steps.map(({ page, link, rest }) => (
          <li key={link}>
            <OutsideLink url={`${cloudConsole}/${page}`}>{link}</OutsideLink> {rest}
          </li>
        ))}
      </ol>
      <p className="caption">
        In Testing, a sign-in lasts seven days. Publishing lifts that, but needs a home page, a privacy policy and an
        authorised domain.
      </p>
      <p className="caption">
        So far Coterie has been tested against a stand-in, and not against Google itself. Check that{" "}
        <OutsideLink url="https://www.google.com/drive/terms-of-service/">Google Drive’s terms</OutsideLink> allow your
        use.
      </p>
    </div>
  );
}

export function ClientSetup({ onSaved }: { onSaved?: () => void }) {
  return (
    <>
      <Notice>
        <span className="font-medium">No set-up needed</span> if Google Drive for desktop is installed: choose{" "}
        <em>Synced folder</em> for a workspace, and give it a folder that Drive already syncs.
      </Notice>
      <ClientSteps />
      <ClientFile onSaved={onSaved} />
    </>
  );
}

export function ClientFile({ onSaved }: { onSaved?: () => void }) {
  const [json, setJson] = useState("");
  const save = useCommand("drive.set_client");
  return (
    <>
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
