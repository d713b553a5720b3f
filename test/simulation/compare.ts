import { isDeepStrictEqual } from "node:util";
import { recordForChecks, verdictOn } from "#app/core/entitlements/check.server.ts";
import { hasUnannouncedDebit, traceable } from "./blind-spots.ts";
import { expectedAccess, LIMITS, SWITCHES, turningPoints } from "./model.ts";
import { DAY } from "./units.ts";

/**
 * Asks about now, both sides of every turning point to come, and next year. The worker's clock
 * stays where it is, so no job has prepared the later answers. Gives the first difference.
 */
export async function compareWithModel(inspector, life, policy, scannedAt) {
  const now = inspector.now().getTime();
  const summary = { ...traceable(life), grants: await declaredGrants(inspector, life.account) };
  const turns = turningPoints(summary, policy).filter((time) => time > now);
  const ahead = [...turns.flatMap((time) => [time - 1, time]), now + 400 * DAY];
  const times = [...new Set([now, ...(hasUnannouncedDebit(life, scannedAt) ? [] : ahead)])];

  const compared = await Promise.all(
    times
      .sort((a, b) => a - b)
      .map(async (time) => ({
        at: new Date(time).toISOString(),
        expected: expectedAccess(summary, policy, time),
        actual: await actualAccess({ ...inspector, now: () => new Date(time) }, life.account),
      })),
  );

  return {
    instants: compared.length,
    sources: compared.map(({ expected }) => expected.dashboards),
    difference: compared.find(({ expected, actual }) => !isDeepStrictEqual(expected, actual)),
  };
}

/** The app learns of these only when it next reads the row, so the model is told what it has read. */
export async function declaredGrants({ postgres: sql }, account) {
  const [row] =
    await sql`select grants from inspector.product_grants where account_id = ${account}`;
  return (row?.grants ?? []).map(({ kind, plan, quantity, until }) => ({
    kind,
    plan,
    seats: quantity,
    until: until && Date.parse(until),
  }));
}

async function actualAccess(inspector, account) {
  const entries = [...SWITCHES, ...LIMITS].map(async (feature) => {
    const lookup = await recordForChecks(inspector, account);
    const { allowed, source, limit } = verdictOn(lookup, account, { feature }, inspector.now());
    if (!allowed) return [feature, "denied"];
    return [feature, SWITCHES.includes(feature) ? source : (limit ?? Infinity)];
  });
  return Object.fromEntries(await Promise.all(entries));
}
