import {
  Building2,
  GitCompareArrows,
  House,
  KeyRound,
  Layers,
  ListChecks,
  ListTodo,
  LockOpen,
  ScrollText,
  ShieldCheck,
  Users,
  Webhook,
  Wrench,
} from "lucide-react";
import type { NavigationGroup } from "#app/platform/ui/shell-navigation.tsx";

export const NAVIGATION: readonly NavigationGroup[] = [
  {
    items: [
      { to: "/", label: "Home", icon: House },
      { to: "/accounts", label: "Accounts", icon: Building2 },
      { to: "/drift", label: "Drift", icon: GitCompareArrows },
      { to: "/overrides", label: "Overrides", icon: LockOpen },
    ],
  },
  {
    label: "Activity",
    items: [
      { to: "/events", label: "Webhooks", icon: Webhook },
      { to: "/decisions", label: "Decisions", icon: ListChecks },
      { to: "/coverage", label: "Coverage", icon: ShieldCheck },
      { to: "/bulk", label: "Bulk actions", icon: ListTodo },
      { to: "/audit", label: "Audit", icon: ScrollText },
    ],
  },
  {
    label: "Settings",
    items: [
      { to: "/plans", label: "Plans", icon: Layers },
      { to: "/staff", label: "Staff", icon: Users },
      { to: "/keys", label: "API keys", icon: KeyRound },
      { to: "/setup", label: "Set-up", icon: Wrench },
    ],
  },
];
