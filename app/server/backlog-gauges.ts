import { Gauge } from "prom-client";
import { promptly } from "#app/api/health.ts";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import type { ReadBudget } from "#app/core/stripe/allowance.ts";
import { FINDING_KINDS } from "#app/features/findings/finding.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { PRIORITIES } from "#app/platform/runtime/jobs.server.ts";
import { type Backlog, readBacklog } from "./backlog.ts";

/** Registers the gauges that are read from the database, and returns what refreshes them. */
export function backlogGauges(inspector: Inspector): () => Promise<void> {
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `inspector_${name}`, help, labelNames, registers: [inspector.metrics] });

  const databaseUp = gauge("database_up", "Whether the database answered this scrape");
  const gauges = {
    lag: gauge("queue_lag_seconds", "How long the oldest due job has waited", "priority"),
    waiting: gauge("queue_waiting_jobs", "Jobs that are due and not yet taken", "priority"),
    failing: gauge("queue_failing_jobs", "Jobs whose last attempt failed"),
    workers: gauge("workers", "Worker processes with a recent heartbeat"),
    pending: gauge("events_pending", "Events stored and not yet processed"),
    failed: gauge("events_failed", "Events whose last attempt failed"),
    findings: gauge("findings_open", "Open, confirmed drift findings", "kind", "severity"),
    unconfirmed: gauge("findings_unconfirmed", "Open findings that nobody has confirmed"),
    readsUsed: gauge("stripe_reads_used", "Reads of Stripe in the last 30 days"),
    readsProjected: gauge("stripe_reads_projected", "Reads in 30 days at the recent pace"),
    readsAllowed: gauge("stripe_reads_allowed", "Stripe's read allowance, estimated unless set"),
    slowdown: gauge("background_slowdown", "How many times as long background reads wait"),
  };

  function showReads({ used, projected, allowed, slowdown }: ReadBudget): void {
    gauges.readsUsed.set(used);
    gauges.readsAllowed.set(allowed);
    gauges.slowdown.set(slowdown);
    if (projected === null) gauges.readsProjected.remove({});
    else gauges.readsProjected.set(projected);
  }

  function show(backlog: Backlog): void {
    for (const [priority, rank] of Object.entries(PRIORITIES)) {
      gauges.lag.set({ priority }, backlog.queue?.[rank]?.lagSeconds ?? 0);
      gauges.waiting.set({ priority }, backlog.queue?.[rank]?.waiting ?? 0);
    }
    for (const [kind, { severity }] of Object.entries(FINDING_KINDS)) {
      gauges.findings.set({ kind, severity }, backlog.openFindings?.[kind] ?? 0);
    }
    gauges.unconfirmed.set(backlog.unconfirmedFindings);
    gauges.failing.set(backlog.failingJobs);
    gauges.workers.set(backlog.workers);
    gauges.pending.set(backlog.pendingEvents);
    gauges.failed.set(backlog.failedEvents);
  }

  // Shared, so that neither a stalled database nor a flood of scrapes piles up queries.
  let reading: Promise<[Backlog | undefined, ReadBudget]> | undefined;

  return async () => {
    reading ??= Promise.all([readBacklog(inspector), readBudget(inspector)]).finally(() => {
      reading = undefined;
    });
    const [backlog, reads] = (await promptly(inspector, reading)) ?? [];

    databaseUp.set(backlog ? 1 : 0);
    if (reads) showReads(reads);
    if (backlog) return show(backlog);

    // An old figure, or a zero, would pass for good news.
    for (const unknown of Object.values(gauges)) {
      unknown.reset();
      unknown.remove({});
    }
  };
}
