import { not } from "drizzle-orm";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { auditEntries } from "#db/schema/audit.ts";
import { digestDetails, ERASURE, formatHead, type Head, isErased, linkHash } from "./chain.ts";
import { CHAINED, type ChainedRow, everyAuditRow } from "./trail.server.ts";

const MOST_FAULTS = 20;

interface Fault {
  kind: "removed" | "altered" | "erased" | "truncated" | "rewritten" | "unchained";
  position: number | null;
  message: string;
}

export interface Verification {
  intact: boolean;
  entries: number;
  head: string | null;
  /** The first few. */
  faults: Fault[];
}

/** Without an `anchor`, a trail that was cut short or wholly recomputed still looks intact. */
export async function verifyAudit(inspector: Inspector, anchor?: Head): Promise<Verification> {
  const faults: Fault[] = [];
  const awaitingVoucher = new Map<string | null, number>();
  let previous: ChainedRow | undefined;
  let entries = 0;

  for await (const row of everyAuditRow(inspector)) {
    const fault = linkFault(previous, row) ?? detailsFault(row) ?? anchorFault(row, anchor);
    if (fault && faults.length < MOST_FAULTS) faults.push(fault);

    if (row.action === ERASURE) awaitingVoucher.delete(row.account);
    if (isErased(row)) awaitingVoucher.set(row.account, row.position);

    previous = row;
    entries += 1;
  }

  for (const position of awaitingVoucher.values()) {
    const message = `The details of entry ${position} are gone, and no later entry records an erasure.`;
    faults.push({ kind: "erased", position, message });
  }

  const last = previous?.position ?? 0;
  if (anchor && anchor.position > last) {
    const message = `The trail ends at entry ${last}, but it once reached entry ${anchor.position}.`;
    faults.push({ kind: "truncated", position: last + 1, message });
  }

  const strays = await inspector.db.$count(auditEntries, not(CHAINED));
  if (strays > 0) {
    const message = `The table holds ${plural(strays, "row")} outside the chain.`;
    faults.push({ kind: "unchained", position: null, message });
  }

  const head = previous ? formatHead(previous) : null;
  return { intact: faults.length === 0, entries, head, faults: faults.slice(0, MOST_FAULTS) };
}

function linkFault(previous: ChainedRow | undefined, row: ChainedRow): Fault | undefined {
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

function detailsFault(row: ChainedRow): Fault | undefined {
  if (isErased(row) || digestDetails(row) === row.detailsDigest) return undefined;

  const { position } = row;
  return { kind: "altered", position, message: `The details of entry ${position} were edited.` };
}

function anchorFault({ position, hash }: Head, anchor: Head | undefined): Fault | undefined {
  if (position !== anchor?.position || hash === anchor.hash) return undefined;

  const message = `Entry ${position} is not the head that was given: the trail was rewritten.`;
  return { kind: "rewritten", position, message };
}
