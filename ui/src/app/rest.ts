// All that a new chat does not need. It is loaded as soon as that is on screen, so that the window starts without it.
export { FirstLaunch } from "../account/FirstLaunch";
export { Unlock } from "../account/Unlock";
export { PointedMenu } from "../items/ItemMenu";
export { DatabaseHealth } from "../settings/DatabaseHealth";
export { ClosedWorkspace, StandingBanner } from "../workspaces/Standing";
export { Dialogs } from "./Dialogs";
export { Screens } from "./Screens";
