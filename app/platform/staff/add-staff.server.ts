import { randomUUID } from "node:crypto";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { staff } from "#db/schema/staff.ts";
import { type Actor, SYSTEM } from "./actor.ts";
import type { Person } from "./directory.server.ts";
import { issueLink } from "./one-time-links.server.ts";
import { storePassword } from "./passwords.server.ts";
import { SAMPLE_PASSWORD, SAMPLE_STAFF } from "./sample-staff.ts";
import type { NewStaff } from "./staff-input.ts";

/** Without a password, the person can come in only by a link or by single sign-on. */
export function addStaff(
  inspector: Inspector,
  actor: Pick<Actor, "name" | "address">,
  { email, role, name = email, password }: NewStaff & { password?: string },
): Promise<Outcome<Person>> {
  return transact(inspector, async (tx) => {
    const [person] = await tx.db
      .insert(staff)
      .values({ id: randomUUID(), email, name, role, createdAt: tx.now(), updatedAt: tx.now() })
      .onConflictDoNothing()
      .returning();
    if (!person) return refuse("conflict", `${email} is already a member of staff.`, "email");

    if (password) await storePassword(tx, person.id, password);
    await recordAudit(tx, { actor, action: "staff.added", after: { email, role } });
    return succeed(person);
  });
}

export interface PasswordLink {
  email: string;
  link: string;
}

export function inviteStaff(
  inspector: Inspector,
  actor: Actor,
  input: NewStaff,
): Promise<Outcome<PasswordLink>> {
  return transact(inspector, async (tx) => {
    const added = await addStaff(tx, actor, input);
    if (!added.ok) return added;
    return succeed({ email: input.email, link: await issueLink(tx, added.value.id) });
  });
}

/** Adds whichever of the demo's staff are missing. */
export async function addSampleStaff(inspector: Inspector): Promise<void> {
  if (inspector.mode !== "demo") throw new Error("Sample staff belong only in the demo.");

  for (const person of SAMPLE_STAFF) {
    await addStaff(inspector, SYSTEM, { ...person, password: SAMPLE_PASSWORD });
  }
}
