import { eq, sql } from "drizzle-orm";
import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { staff, staffAuthenticators } from "#db/schema/staff.ts";
import type { PasswordLink } from "./add-staff.server.ts";
import { findPerson, listStaff, type Person } from "./directory.server.ts";
import { revokeKeysBeyond } from "./manage-keys.server.ts";
import { cancelLinks, issueLink } from "./one-time-links.server.ts";
import { endSessions } from "./passwords.server.ts";
import type { StaffRole } from "./permissions.ts";

type Manager = AuditedAction["actor"];

interface Target {
  email: string;
  reason?: string;
}

const LAST_ADMIN = refuse(
  "conflict",
  "This is the last admin who can sign in. Make somebody else an admin first.",
);

/** One change to staff at a time, or two admins could each remove the other. */
export async function lockStaff({ db }: InTransaction): Promise<void> {
  await db.execute(sql`select pg_advisory_xact_lock(hashtextextended('inspector.staff', 0))`);
}

function withPerson<T>(
  inspector: Inspector,
  email: string,
  change: (tx: InTransaction, person: Person) => Promise<Outcome<T>>,
): Promise<Outcome<T>> {
  return transact(inspector, async (tx) => {
    await lockStaff(tx);
    const person = await findPerson(tx, email);
    return person ? change(tx, person) : refuse("not_found", `${email} is not a member of staff.`);
  });
}

async function update(tx: InTransaction, { id }: Person, changes: Partial<Person>): Promise<void> {
  await tx.db
    .update(staff)
    .set({ ...changes, updatedAt: tx.now() })
    .where(eq(staff.id, id));
}

async function isLastAdmin(tx: InTransaction, { email }: Person): Promise<boolean> {
  const admins = (await listStaff(tx)).filter(
    ({ role, status }) => role === "admin" && status === "active",
  );
  return admins.length === 1 && admins[0]?.email === email;
}

export function changeRole(
  inspector: Inspector,
  actor: Manager,
  { email, reason, role }: Target & { role: StaffRole },
): Promise<Outcome<undefined>> {
  return withPerson(inspector, email, async (tx, person) => {
    if (person.role === role) return succeed(undefined);
    if (await isLastAdmin(tx, person)) return LAST_ADMIN;

    await update(tx, person, { role });
    await revokeKeysBeyond(tx, actor, person, role);

    const change = { before: { email, role: person.role }, after: { email, role } };
    await recordAudit(tx, { actor, action: "staff.role_changed", reason, ...change });
    return succeed(undefined);
  });
}

export function disableStaff(
  inspector: Inspector,
  actor: Manager,
  { email, reason }: Target,
): Promise<Outcome<undefined>> {
  return withPerson(inspector, email, async (tx, person) => {
    if (person.disabledAt) return succeed(undefined);
    if (await isLastAdmin(tx, person)) return LAST_ADMIN;

    await update(tx, person, { disabledAt: tx.now() });
    await endSessions(tx, person.id);
    await cancelLinks(tx, person.id);
    await revokeKeysBeyond(tx, actor, person, null);

    const change = { before: { email, disabled: false }, after: { email, disabled: true } };
    await recordAudit(tx, { actor, action: "staff.disabled", reason, ...change });
    return succeed(undefined);
  });
}

export function enableStaff(
  inspector: Inspector,
  actor: Manager,
  { email, reason }: Target,
): Promise<Outcome<undefined>> {
  return withPerson(inspector, email, async (tx, person) => {
    if (!person.disabledAt) return succeed(undefined);

    await update(tx, person, { disabledAt: null });

    const change = { before: { email, disabled: true }, after: { email, disabled: false } };
    await recordAudit(tx, { actor, action: "staff.enabled", reason, ...change });
    return succeed(undefined);
  });
}

/** For a forgotten password, a lapsed invitation or, with `removeAuthenticator`, a lost phone. */
export function issueResetLink(
  inspector: Inspector,
  actor: Manager,
  { email, reason, removeAuthenticator = false }: Target & { removeAuthenticator?: boolean },
): Promise<Outcome<PasswordLink>> {
  return withPerson(inspector, email, async (tx, person) => {
    if (person.disabledAt) return refuse("conflict", `${email} is disabled. Enable them first.`);

    if (removeAuthenticator) {
      await update(tx, person, { twoFactorEnabled: false });
      await tx.db.delete(staffAuthenticators).where(eq(staffAuthenticators.userId, person.id));
    }
    const link = await issueLink(tx, person.id);

    const after = { email, removeAuthenticator };
    await recordAudit(tx, { actor, action: "staff.reset_link_issued", reason, after });
    return succeed({ email, link });
  });
}
