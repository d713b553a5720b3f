import { z } from "zod";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Effect } from "./effect.ts";

const INCIDENT_STATUSES = ["open", "resolved"] as const;

export const incidentFilters = z.object({ status: z.enum(INCIDENT_STATUSES).optional() });

export type IncidentFilters = z.output<typeof incidentFilters>;

export const incidentView = z.object({
  id: z.string(),
  summary: z.string(),
  since: z.iso.datetime().describe("Its first event, or with no event its first finding"),
  accounts: z.int().describe("How many accounts it has affected, fixed or not"),
  status: z.enum(INCIDENT_STATUSES),
  remaining: z.int().describe("How many of them are still affected"),
  setAside: z.int().describe("How many of those have a finding that is acknowledged or snoozed"),
  evidence: z.array(z.string()).describe("What the summary rests on, a sentence each"),
  resolvedAt: z.iso.datetime().nullable(),
});

export type IncidentView = z.output<typeof incidentView>;

/** Counts of accounts. While an incident is open, they are of those that are still affected. */
export interface Tally {
  affected: number;
  /** The most harmful first. */
  effects: { effect: Effect; accounts: number }[];
  /** The most common first. */
  events: { type: string; accounts: number; missed: number }[];
  withEvent: number;
  missed: number;
  undelivered: number;
  /** Stripe was asked, and reported no failed delivery. */
  delivered: number;
  firstAt: IsoTime;
  lastAt: IsoTime;
  /** Set if every account is known to have been right at or after this time. */
  agreedAt: IsoTime | null;
  /** Set if all pay this one price. */
  price: string | null;
}

export interface Incident extends Omit<IncidentView, "summary" | "evidence"> {
  tally: Tally;
}

export const worstEffectOf = ({ tally }: Incident): Effect => tally.effects[0]?.effect ?? "stale";

/** It has not resolved, and somebody has acknowledged or snoozed all that is left of it. */
export const isSetAside = ({ remaining, setAside }: Incident): boolean =>
  remaining > 0 && setAside === remaining;

export const incidentPath = (id: string): string => `/drift/incidents/${encodeURIComponent(id)}`;
