import { hash } from "node:crypto";
import { z } from "zod";
import type { auditEntries } from "#db/schema/audit.ts";

export type AuditRow = typeof auditEntries.$inferSelect;

/** The action that vouches for the erasure of an account's earlier details. */
export const ERASURE = "audit.erased";

/** Salted, so that erased details cannot be recovered by trying likely names against the digest. */
export function digestDetails({
  salt,
  reason,
  before,
  after,
}: Pick<AuditRow, "salt" | "reason" | "before" | "after">): string {
  return hash("sha256", canonicalJson([salt, reason, before, after]));
}

/** JSON with sorted keys, because Postgres does not keep their order. */
function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(",")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);

  const members = Object.entries(value)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`);
  return `{${members.join(",")}}`;
}

/** The hash that the database's `chain_audit_entry` gave this row, if nothing has changed since. */
export function linkHash(previousHash: string | null, row: AuditRow): string {
  const { position, id, at, actor, action, account, address, detailsDigest } = row;
  const place = [previousHash, String(position), String(id)];
  const content = [at.toJSON(), actor, action, account, address, detailsDigest];
  return hash("sha256", JSON.stringify([...place, ...content]));
}

export const isErased = ({ salt, reason, before, after }: AuditRow): boolean =>
  [salt, reason, before, after].every((detail) => detail === null);

/** The newest entry. Kept outside the database, it vouches for the whole trail up to there. */
export interface Head {
  position: number;
  hash: string;
}

export const formatHead = (head: Head): string => `${head.position}:${head.hash}`;

export const headInput = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[1-9]\d{0,14}:[\da-f]{64}$/, "Expected a head as exported: a number, a colon and a hash")
  .transform((text): Head => ({ position: Number.parseInt(text, 10), hash: text.slice(-64) }));
