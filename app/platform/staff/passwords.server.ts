import { randomUUID } from "node:crypto";
import { and, eq, isNull } from "drizzle-orm";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { staff, staffCredentials, staffSessions } from "#db/schema/staff.ts";
import { PASSWORD_PROVIDER, type Person } from "./directory.server.ts";
import { findLink, spendLink } from "./one-time-links.server.ts";
import { actorOf } from "./session.server.ts";
import { forgetGuesses } from "./sign-in.server.ts";

const DEAD_LINK = refuse(
  "not_found",
  "This link has been used or has expired. Ask an admin for a new one.",
);

export async function storePassword(
  tx: InTransaction,
  personId: string,
  password: string,
): Promise<void> {
  // Loaded on first use, so that commands which store no password start sooner.
  const { hashPassword } = await import("better-auth/crypto");
  const changes = { password: await hashPassword(password), updatedAt: tx.now() };
  const owner = { userId: personId, providerId: PASSWORD_PROVIDER, accountId: personId };

  await tx.db
    .insert(staffCredentials)
    .values({ id: randomUUID(), createdAt: tx.now(), ...owner, ...changes })
    .onConflictDoUpdate({
      target: [staffCredentials.providerId, staffCredentials.accountId],
      set: changes,
    });
}

export async function endSessions({ db }: InTransaction, personId: string): Promise<void> {
  await db.delete(staffSessions).where(eq(staffSessions.userId, personId));
}

export async function holderOfLink(inspector: Inspector, token: string): Promise<Outcome<Person>> {
  const link = await findLink(inspector, token);
  if (!link?.personId) return DEAD_LINK;

  const [person] = await inspector.db
    .select()
    .from(staff)
    .where(and(eq(staff.id, link.personId), isNull(staff.disabledAt)));
  return person ? succeed(person) : DEAD_LINK;
}

export function setPasswordByLink(
  inspector: Inspector,
  address: string | null,
  { token, password }: { token: string; password: string },
): Promise<Outcome<Person>> {
  return transact(inspector, async (tx) => {
    const holder = await holderOfLink(tx, token);
    if (!holder.ok || !(await spendLink(tx, token))) return DEAD_LINK;

    const person = holder.value;
    await storePassword(tx, person.id, password);
    await endSessions(tx, person.id);
    await forgetGuesses(tx, person.email);
    await recordAudit(tx, { actor: actorOf(person, address), action: "staff.password_set" });
    return holder;
  });
}
