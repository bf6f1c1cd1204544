import type { ReactNode } from "react";
import { InView } from "../controls/InView";
import { Notice } from "../controls/Notice";
import type { Running } from "../core/commands";
import { TaskFeedback } from "../core/Feedback";

export const aboutTheTest = "The test uploads 38 MB to find any size limit, and deletes it again.";

/** How a test is going, and what it passed. `children` tell of what it did not. */
export function ServerTest({ test, children }: { test: Running<"storage.test">; children?: ReactNode }) {
  const { pending, error, result } = test;
  if (pending || error)
    return (
      <InView key="under way">
        <TaskFeedback task={test} waiting="Testing…" mends={false} />
      </InView>
    );
  return (
    <>
      {!!result?.passed.length && (
        <InView>
          <Notice tone="good">
            <ul aria-label="Passed">
              {result.passed.map((text) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          </Notice>
        </InView>
      )}
      {children && <InView>{children}</InView>}
    </>
  );
}
