import { useId, useState } from "react";
import type { RemoteChoice, StorageFault } from "../backend/commands";
import { Failure } from "../backend/failure";
import { Button } from "../controls/Button";
import { Labelled, named, Select, TextField } from "../controls/Field";
import { optional, useCommand } from "../core/commands";
import { FailureNote } from "../core/Feedback";
import { useData } from "../core/queries";
import { aboutTheTest, ServerTest } from "./ServerTest";
import { useLogin } from "./useLogin";
import { useProblem } from "./useProblem";

const fieldsAtFault: Partial<Record<StorageFault, "address" | "region" | "login">> = {
  address: "address",
  certificate: "address",
  bucket: "address",
  region: "region",
  password: "login",
  permission: "login",
};

/** The template's words in capitals that are still in the address. */
function blanksIn(address: string, template: string): string[] {
  const words = address.split(/[^\w-]+/);
  return template.match(/[A-Z][A-Z-]+/g)?.filter((blank) => words.includes(blank)) ?? [];
}

/** The part of a form that asks for a WebDAV or S3 server and its login, and tests them. */
export function useServerChoice(onTest: () => void) {
  const presets = useData("storage.presets", {}).data ?? [];
  const [service, setService] = useState<string>();
  const [addresses, setAddresses] = useState<Record<string, string>>({});
  const [region, setRegion] = useState("");
  const test = useCommand("storage.test");
  const preset = presets.find(({ name }) => name === service) ?? presets[0];
  const { name = "", kind = "webdav", url: template = "", asks_region, hint } = preset ?? {};
  const address = addresses[name] ?? template;
  const [url, blanks] = [address.trim(), blanksIn(address, template)];
  const isFilled = url !== "" && blanks.length === 0;
  const place: RemoteChoice = { [kind]: url, region: asks_region ? optional(region) : undefined };

  const problem = test.result?.problem ? Failure.from(test.result.problem) : null;
  const blamed = test.result?.wrong && fieldsAtFault[test.result.wrong];
  const atFault = blamed === "region" && !asks_region ? "address" : blamed;
  const problemOf = (field: typeof atFault) => (field === atFault ? problem?.message : undefined);
  const [ofAddress, ofRegion, hintId] = [useProblem(problemOf("address")), useProblem(problemOf("region")), useId()];
  const login = useLogin({ kind, url }, { problem: problemOf("login"), onEdit: test.reset });

  function runTest() {
    onTest();
    return login.tryOut(
      (given) => test.attempt({ ...place, ...given }),
      (tested) => tested.problem,
    );
  }

  function send<T>(attempt: (remote: RemoteChoice) => Promise<T>): Promise<T | null> {
    test.reset();
    return login.send((given) => attempt({ ...place, ...given }));
  }

  const fields = (
    <>
      <fieldset disabled={test.pending} className="grid min-w-0 grid-cols-1 gap-4">
        <Labelled label="Service">
          {(control) => (
            <>
              <Select
                {...control}
                aria-describedby={hintId}
                className="w-36 shrink-0 self-start"
                options={named(presets.map(({ name }) => name))}
                value={name}
                onChange={(chosen) => (setService(chosen), login.forgetSecret(), test.reset())}
              />
              <p id={hintId} className="ml-1 self-center caption">
                {hint}
              </p>
            </>
          )}
        </Labelled>
        <div className="grid grid-cols-1 gap-1.5">
          <div className="flex gap-2">
            <TextField
              label="Address"
              dir="ltr"
              placeholder={template}
              hint={blanks.length > 0 && `Replace ${new Intl.ListFormat("en-GB").format(blanks)} with your own.`}
              value={address}
              onChange={(text) => (setAddresses({ ...addresses, [name]: text }), test.reset())}
              {...ofAddress.marks}
            />
            {asks_region && (
              <div className="w-32">
                <TextField
                  label="Region"
                  placeholder="Optional"
                  value={region}
                  onChange={(text) => (setRegion(text), test.reset())}
                  {...ofRegion.marks}
                />
              </div>
            )}
          </div>
          {ofAddress.note ?? ofRegion.note}
        </div>
        {login.fields}
        <div className="flex items-center gap-3">
          <Button disabled={!isFilled} onClick={runTest}>
            Test
          </Button>
          <p className="caption">{aboutTheTest}</p>
        </div>
      </fieldset>
      <ServerTest test={test}>{problem && !atFault && <FailureNote error={problem} mends={false} />}</ServerTest>
    </>
  );
  return { fields, ready: isFilled && !test.pending, send };
}
