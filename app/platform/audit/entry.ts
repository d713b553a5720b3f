import { z } from "zod";
import { instantInput } from "#app/platform/lib/instants.ts";
import { capitalised, identifier } from "#app/platform/lib/text.ts";

export const auditFilters = z.object({
  account: identifier.optional(),
  actor: identifier.optional().describe("An e-mail address, `key:NAME`, `cli` or `system`"),
  action: identifier.optional().describe("Such as `override.granted`, or `override` for all"),
  since: instantInput.optional(),
  until: instantInput.optional(),
});

export type AuditFilters = z.output<typeof auditFilters>;

export const auditEntry = z.object({
  id: z.number(),
  position: z.number().describe("Its place in the chain, from 1"),
  at: z.iso.datetime(),
  actor: z.string(),
  action: z.string(),
  account: z.string().nullable(),
  reason: z.string().nullable(),
  before: z.unknown(),
  after: z.unknown(),
  address: z.string().nullable(),
  erased: z.boolean().describe("Whether its reason, before and after have been erased"),
});

export type AuditEntry = z.output<typeof auditEntry>;

/** "override.granted" reads "Override granted". */
export function describeAction(action: string): string {
  return capitalised(action.replace(/[._]/g, " "));
}
