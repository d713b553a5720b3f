// Accounts on which staff have granted or blocked something.
import { freeRow, type History, rowFor } from "./history.ts";
import type { SampleOverride } from "./sample-account.ts";
import type { Stories } from "./story.ts";

type Terms = Omit<SampleOverride, "startsAt" | "expiresAt">;

function active(history: History, terms: Terms): SampleOverride {
  return { ...terms, startsAt: history.daysAgo(2), expiresAt: history.inDays(5) };
}

export const OVERRIDE_STORIES: Stories = {
  "override-active": {
    title: "Unlocked by staff while a bank transfer clears",
    expect: { plan: "pro", source: "override", cause: "has_access" },
    write: (history) => ({
      productRow: freeRow(),
      override: active(history, {
        plan: "pro",
        reason: "The bank transfer is on its way",
        ticket: "SAMPLE-101",
      }),
    }),
  },

  "override-expired": {
    title: "A temporary unlock ended yesterday, and the row was put back",
    expect: { plan: "free", source: "default", cause: "override_expired", feature: "export" },
    write: (history) => ({
      productRow: freeRow(),
      override: {
        plan: "pro",
        reason: "One week to evaluate exports",
        ticket: "SAMPLE-102",
        startsAt: history.daysAgo(8),
        expiresAt: history.daysAgo(1),
      },
    }),
  },

  "override-not-applied": {
    title: "Staff granted Team, but a row that we cannot explain is not written",
    expect: { plan: "team", source: "override", findings: ["override_not_applied"] },
    write: (history) => ({
      productRow: freeRow({ plan: "pro" }),
      override: active(history, {
        plan: "team",
        reason: "Pilot agreed while the contract is signed",
        ticket: "SAMPLE-103",
      }),
    }),
  },

  "limit-raised": {
    title: "An override raises the project limit from 20 to 50",
    expect: { plan: "pro", source: "plan", cause: "has_access" },
    write: (history) => ({
      productRow: rowFor(history.paying(), { projects: 34 }),
      override: active(history, {
        feature: "projects",
        limit: 50,
        reason: "Room for both copies during a migration",
        ticket: "SAMPLE-104",
      }),
    }),
  },

  "several-sources": {
    title: "Both the plan and an override give exports, and the plan is reported",
    expect: { plan: "pro", source: "plan", cause: "has_access", feature: "export" },
    write: (history) => ({
      productRow: rowFor(history.buy(history.daysAgo(1))),
      override: active(history, {
        feature: "export",
        reason: "Needed one export before buying",
        ticket: "SAMPLE-105",
      }),
    }),
  },

  blocked: {
    title: "Pays for Pro, but staff blocked exports",
    expect: { plan: "pro", cause: "blocked", feature: "export" },
    write: (history) => ({
      productRow: rowFor(history.paying()),
      override: active(history, {
        block: "export",
        reason: "Unusual export volume is under review",
        ticket: "SAMPLE-106",
      }),
    }),
  },
};
