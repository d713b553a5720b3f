const INTENT = "product.write_started";
const OUTCOMES = ["product.followed", "product.restored", "product.repaired"];

/** Both databases are on one server, so transaction ids put their changes in one order. */
export const readAuditTrail = ({ postgres: sql }) => sql`
  select account, action, before, after, xmin::text::int as xid from inspector.audit_entries
  where action = any(${[INTENT, "product.write_failed", ...OUTCOMES]}) order by xid`;

const shows = (entry, row) =>
  entry?.plan === row.plan &&
  entry.status === row.status &&
  entry.quantity === (row.seats?.toString() ?? null);

/** Each write must lie between an entry for its intent and one for its outcome. */
export function whyUnaudited(writes, entries) {
  for (const { xid, before, after } of writes) {
    const intent = entries.findLast((entry) => entry.xid < xid);
    const outcome = entries.find((entry) => entry.xid > xid);

    if (intent?.action !== INTENT || !shows(intent.before, before)) {
      return `No intent was recorded before the write of ${JSON.stringify(after)}`;
    }
    if (!OUTCOMES.includes(outcome?.action) || !shows(outcome.after, after)) {
      return `No outcome was recorded after the write of ${JSON.stringify(after)}`;
    }
  }
  return null;
}
