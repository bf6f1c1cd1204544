import { useId } from "react";
import { InView } from "../controls/InView";

/** What is wrong with a field: the `marks` that go on it, and the `note` that goes under its whole row. */
export function useProblem(text: string | undefined) {
  const id = useId();
  if (!text) return {};
  const note = (
    <InView key={text}>
      <p id={id} role="alert" className="text-xs wrap-anywhere text-danger">
        {text}
      </p>
    </InView>
  );
  return { marks: { "aria-invalid": true, "aria-describedby": id }, note };
}
