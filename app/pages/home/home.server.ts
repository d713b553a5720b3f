import { type Bar, denialsPerDay } from "#app/features/decisions/counts.server.ts";
import { type ScanOverview, scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { listFindings } from "#app/features/findings/list.server.ts";
import {
  type FindingSummary,
  openFindingsPerDay,
  summariseFindings,
} from "#app/features/findings/summary.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { Incident } from "#app/features/incidents/incident.ts";
import { openIncidents } from "#app/features/incidents/list.server.ts";
import { countLockedOut, listLockedOut } from "#app/features/incidents/locked-out.server.ts";
import type { LockedPayer, LockoutCounts } from "#app/features/incidents/locked-out.ts";
import { countOverrides, type OverrideCounts } from "#app/features/overrides/list.server.ts";
import { type DeliveryHealth, deliveryHealth } from "#app/features/webhooks/health.server.ts";
import { type EventsSummary, summariseEvents } from "#app/features/webhooks/summary.server.ts";
import { whyUnchecked } from "#app/pages/drift/unchecked.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { StaffRole } from "#app/platform/staff/permissions.ts";
import { countBySource, type SourceCount } from "./account-counts.server.ts";
import { type DemoSample, demoSamples } from "./demo-samples.server.ts";
import { WORK } from "./roles.ts";

const CHART_DAYS = 14;
const WORST_SHOWN = 4;
const PAYERS_SHOWN = 8;

export interface Home {
  role: StaffRole;
  incidents: Incident[];
  lockedOut: LockoutCounts;
  /** The latest to be locked out, for a role that starts from them. */
  payers: LockedPayer[];
  scans: ScanOverview;
  unchecked: string | null;
  findings: FindingSummary;
  /** The most harmful of the open, confirmed findings that are in no incident. */
  worst: FindingView[];
  events: EventsSummary;
  delivery: DeliveryHealth;
  overrides: OverrideCounts;
  sources: SourceCount[];
  denials: Bar[];
  drift: { day: string; open: number }[];
  samples: DemoSample[];
}

export async function loadHome(inspector: Inspector, role: StaffRole): Promise<Home> {
  // Read first, so that a scan shown as finished has all its findings counted.
  const scans = await scanOverview(inspector);

  const showsPayers = WORK[role].startsFrom === "payers";

  const [
    incidents,
    lockedOut,
    payers,
    findings,
    worst,
    events,
    delivery,
    overrides,
    sources,
    denials,
    drift,
    samples = [],
  ] = await Promise.all([
    openIncidents(inspector),
    countLockedOut(inspector),
    showsPayers ? listLockedOut(inspector, firstPage(PAYERS_SHOWN)) : null,
    summariseFindings(inspector),
    listFindings(inspector, {
      ...firstPage(WORST_SHOWN),
      status: "open",
      confirmed: true,
      incident: "none",
      sort: "harm",
    }),
    summariseEvents(inspector, CHART_DAYS),
    deliveryHealth(inspector),
    countOverrides(inspector),
    countBySource(inspector),
    denialsPerDay(inspector, CHART_DAYS),
    openFindingsPerDay(inspector, CHART_DAYS),
    inspector.mode === "demo" ? demoSamples.read(inspector) : [],
  ]);

  return {
    role,
    incidents,
    lockedOut,
    payers: payers?.data ?? [],
    scans,
    unchecked: whyUnchecked(scans),
    findings,
    worst: worst.data,
    events,
    delivery,
    overrides,
    sources,
    denials,
    drift,
    samples,
  };
}
