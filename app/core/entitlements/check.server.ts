import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Answer, answer, type Question } from "./answer.ts";
import { type Lookup, lookUpRecord } from "./records.server.ts";
import { unknownAccountTimeline } from "./unknown-accounts.server.ts";

export interface CheckResult extends Answer {
  /** The account's own id, where a customer's was asked. */
  account: string;
  /** 0 where the account has no record. */
  version: number;
  catalogVersion: number;
  at: Date;
}

/** As `lookUpRecord`, but an unknown account is first sought in the product's database. */
export async function findRecord(inspector: Inspector, id: string): Promise<Lookup> {
  const lookup = await lookUpRecord(inspector, id);
  if (lookup.record) return lookup;

  return (await discoverAccount(inspector, id)) ? lookUpRecord(inspector, id) : lookup;
}

/** Registers an account as the product's database has it, and says whether it was there. */
export async function discoverAccount(inspector: Inspector, id: string): Promise<boolean> {
  for (const discover of inspector.listeners.discoverAccount) {
    if (await discover(inspector, id)) return true;
  }
  return false;
}

/** The record that checks are answered from, once the policy for unknown accounts is applied. */
export async function recordForChecks(inspector: Inspector, id: string): Promise<Lookup> {
  const { catalog, record } = await findRecord(inspector, id);
  if (record) return { catalog, record };

  const timeline = unknownAccountTimeline(inspector, catalog);
  return { catalog, record: timeline && { accountId: id, version: 0, timeline } };
}

export function verdictOn(
  { catalog, record }: Lookup,
  id: string,
  question: Question,
  at: Date,
): CheckResult {
  // Assigned, since spreading an object is among the costliest steps of a check.
  return Object.assign(answer(catalog, record?.timeline ?? null, question, at), {
    account: record?.accountId ?? id,
    version: record?.version ?? 0,
    catalogVersion: catalog.version,
    at,
  });
}
