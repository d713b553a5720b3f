import { type Permission, type Role, whyForbidden } from "#app/platform/staff/permissions.ts";
import type { PaletteCommand } from "#app/platform/ui/commands.ts";
import { NAVIGATION } from "./navigation.ts";

type Command = Omit<PaletteCommand, "group">;

const ACTIONS: (Command & { needs: Permission })[] = [
  { label: "Scan for drift now", to: "/drift/scans", press: "Scan now", needs: "scan" },
  {
    label: "Grant an override to a list of accounts",
    keywords: "unlock bulk",
    to: "/overrides",
    press: "Grant to a list",
    needs: "override",
  },
  {
    label: "Review requests for approval",
    keywords: "approve pending overrides unlocks",
    to: "/overrides?status=pending_approval",
    needs: "approveOverrides",
  },
  {
    label: "Look for missed events",
    keywords: "webhooks catch up",
    to: "/events",
    press: "Look for missed events",
    needs: "replay",
  },
  { label: "Replay failed events", keywords: "webhooks", to: "/events/failures", needs: "replay" },
  {
    label: "Invite someone",
    keywords: "add staff",
    to: "/staff",
    press: "Invite",
    needs: "manageStaff",
  },
  {
    label: "Create an API key",
    keywords: "new",
    to: "/keys",
    press: "New key",
    needs: "manageStaff",
  },
];

const KEYWORDS: Record<string, string> = {
  "/accounts": "customers",
  "/drift": "findings repair",
  "/overrides": "unlocks grants blocks",
  "/events": "events",
  "/plans": "catalogue catalog features prices",
  "/setup": "doctor connect",
};

/** Every role may view every page. */
const PAGES: Command[] = [
  ...NAVIGATION.flatMap(({ items }) =>
    items.map(({ to, label }) => ({ to, label, keywords: KEYWORDS[to] })),
  ),
  { label: "Payers locked out", keywords: "customers", to: "/drift/locked-out" },
  { label: "Incidents", keywords: "outages", to: "/drift/incidents" },
  {
    label: "Money over time",
    keywords: "revenue at risk recovered given away",
    to: "/drift/money",
  },
  { label: "Scan history", keywords: "scans", to: "/drift/scans" },
  {
    label: "Webhooks not delivered to your app",
    keywords: "undelivered",
    to: "/events/undelivered",
  },
  { label: "Your security", keywords: "password authenticator", to: "/security" },
];

export const commandsFor = (role: Role): PaletteCommand[] => [
  ...ACTIONS.filter(({ needs }) => !whyForbidden(role, needs)).map(
    (action): PaletteCommand => ({ ...action, group: "Actions" }),
  ),
  ...PAGES.map((page): PaletteCommand => ({ ...page, group: "Pages" })),
];
