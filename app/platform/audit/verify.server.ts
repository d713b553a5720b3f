import { not } from "drizzle-orm";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { auditEntries } from "#db/schema/audit.ts";
import { digestDetails, ERASURE, formatHead, type Head, isErased, linkHash } from "./chain.ts";
import { CHAINED, type ChainedRow, everyAuditRow } from "./trail.server.ts";

const MAX_ERRORS = 20;

interface ChainError {
  kind: "removed" | "altered" | "erased" | "truncated" | "rewritten" | "unchained";
  position: number | null;
  message: string;
}

export interface Verification {
  intact: boolean;
  entries: number;
  head: string | null;
  /** The first few. */
  faults: ChainError[];
}

/** Without an `anchor`, a trail that was cut short or wholly recomputed still looks intact. */
export async function verifyAudit(inspector: Inspector, anchor?: Head): Promise<Verification> {
  const errors: ChainError[] = [];
  const awaitingVoucher = new Map<string | null, number>();
  let previous: ChainedRow | undefined;
  let entries = 0;

  for await (const row of everyAuditRow(inspector)) {
    const error = linkError(previous, row) ?? detailsError(row) ?? anchorError(row, anchor);
    if (error && errors.length < MAX_ERRORS) errors.push(error);

    if (row.action === ERASURE) awaitingVoucher.delete(row.account);
    if (isErased(row)) awaitingVoucher.set(row.account, row.position);

    previous = row;
    entries += 1;
  }

  for (const position of awaitingVoucher.values()) {
    const message = `The details of entry ${position} are gone, and no later entry records an erasure.`;
    errors.push({ kind: "erased", position, message });
  }

  const last = previous?.position ?? 0;
  if (anchor && anchor.position > last) {
    const message = `The trail ends at entry ${last}, but it once reached entry ${anchor.position}.`;
    errors.push({ kind: "truncated", position: last + 1, message });
  }

  const strays = await inspector.db.$count(auditEntries, not(CHAINED));
  if (strays > 0) {
    const message = `The table holds ${plural(strays, "row")} outside the chain.`;
    errors.push({ kind: "unchained", position: null, message });
  }

  const head = previous ? formatHead(previous) : null;
  return { intact: errors.length === 0, entries, head, faults: errors.slice(0, MAX_ERRORS) };
}

function linkError(previous: ChainedRow | undefined, row: ChainedRow): ChainError | undefined {
  const { position } = row;
  const expected = (previous?.position ?? 0) + 1;

  if (position > expected) {
    const missing =
      position === expected + 1
        ? `Entry ${expected} is`
        : `Entries ${expected} to ${position - 1} are`;
    return { kind: "removed", position: expected, message: `${missing} missing.` };
  }
  if (row.hash === linkHash(previous?.hash ?? null, row)) return undefined;
  return { kind: "altered", position, message: `Entry ${position} was edited or moved.` };
}

function detailsError(row: ChainedRow): ChainError | undefined {
  if (isErased(row) || digestDetails(row) === row.detailsDigest) return undefined;

  const { position } = row;
  return { kind: "altered", position, message: `The details of entry ${position} were edited.` };
}

function anchorError({ position, hash }: Head, anchor: Head | undefined): ChainError | undefined {
  if (position !== anchor?.position || hash === anchor.hash) return undefined;

  const message = `Entry ${position} is not the head that was given: the trail was rewritten.`;
  return { kind: "rewritten", position, message };
}
