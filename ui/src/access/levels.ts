import { Eye, Lock, type LucideIcon, ShieldHalf, Users } from "lucide-react";
import type { ScopeKind } from "../backend/commands";

export const levels: Record<ScopeKind, { label: string; icon: LucideIcon; description: string }> = {
  open: { label: "Open", icon: Users, description: "Every member, by role" },
  read_only: { label: "Read-only", icon: Eye, description: "All read; admins and those named write" },
  restricted: { label: "Restricted", icon: ShieldHalf, description: "Only admins and those named" },
  private: { label: "Private", icon: Lock, description: "Only its owner and those named" },
};
