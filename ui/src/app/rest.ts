// All that a new chat's composer does not need. It is loaded as soon as that is on screen.
export { FirstLaunch } from "../account/FirstLaunch";
export { Unlock } from "../account/Unlock";
export { FailedSaves } from "../drafts/FailedSaves";
export { ProviderCard } from "../models/ProviderCard";
export { ReplacementBanner } from "../replacing/ReplacementBanner";
export { UnreadableWorkspace } from "../replacing/UnreadableWorkspace";
export { DatabaseHealth } from "../settings/DatabaseHealth";
export { StandingBanner } from "../workspaces/Standing";
export { Screens } from "./Screens";
export { readSidebar, Sidebar } from "./Sidebar";
export { Upkeep } from "./Upkeep";
export { FirstSteps, Latest } from "./Welcome";
