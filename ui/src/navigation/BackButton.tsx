import { ArrowLeft } from "lucide-react";
import { IconButton } from "../controls/Button";
import { useStore } from "../controls/store";
import { open, route } from "./route";
import { useListBeside } from "./sections";

/** Leads back to the list, where what is open has taken its place. */
export function BackButton() {
  const [{ view }, beside] = [useStore(route), useListBeside()];
  if (beside || view.type === "chat") return null;
  const label = view.type === "search" ? "Back to the results" : "Back to the list";
  return <IconButton label={label} icon={ArrowLeft} className="-ml-1.5" onClick={() => open(null)} />;
}
