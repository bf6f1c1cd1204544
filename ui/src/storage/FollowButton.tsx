import type { ComponentProps } from "react";
import { Button } from "../controls/Button";
import { useData } from "../core/queries";
import { openDialog } from "../navigation/dialogs";

/** The host that the workspace has moved to, while this device has yet to follow. */
export function useUnfollowedHost(): string | undefined {
  const server = useData("storage.status", {}).data;
  return server?.moved ? server.host : undefined;
}

export function FollowButton({ onClick, ...rest }: ComponentProps<"button">) {
  return (
    <Button {...rest} onClick={(event) => (onClick?.(event), openDialog({ name: "server sign-in" }))}>
      Sign in to follow…
    </Button>
  );
}
