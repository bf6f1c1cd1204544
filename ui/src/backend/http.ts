import type { Backend } from "./backend";
import type { Error as Reported, Event } from "./commands";
import { Failure } from "./failure";

/** Lets browser tests drive the real core. Only the test build includes it. */
export const httpBackend: Backend = {
  async call(command, workspace, args) {
    const response = await fetch("/call", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ command, workspace, args }),
    });
    const body: unknown = await response.json();
    if (!response.ok) throw Failure.from((body as { error: Reported }).error);
    return body;
  },
  subscribe: (listener) =>
    new Promise((resolve) => {
      const events = new EventSource("/events");
      events.onopen = () => resolve();
      events.onmessage = ({ data }: MessageEvent<string>) => listener(JSON.parse(data) as Event);
    }),
  desktop: null,
};
