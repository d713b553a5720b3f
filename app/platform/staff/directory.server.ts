import { asc, desc, eq } from "drizzle-orm";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { staff, staffCredentials } from "#db/schema/staff.ts";
import type { StaffRole } from "./permissions.ts";

/** better-auth's names for the two kinds of credential. */
export const PASSWORD_PROVIDER = "credential";
export const SSO_PROVIDER = "oidc";

export type Person = typeof staff.$inferSelect;

export interface StaffMember {
  email: string;
  name: string;
  role: StaffRole;
  /** A person is `invited` until they have some way to sign in. */
  status: "active" | "invited" | "disabled";
  hasPassword: boolean;
  hasSso: boolean;
  hasAuthenticator: boolean;
  lastSignInAt: IsoTime | null;
}

export async function findPerson({ db }: Inspector, email: string): Promise<Person | undefined> {
  const [person] = await db.select().from(staff).where(eq(staff.email, email));
  return person;
}

export const hasStaff = async ({ db }: Inspector): Promise<boolean> => (await db.$count(staff)) > 0;

/** By address, with disabled people last. */
export async function listStaff({ db }: Inspector): Promise<StaffMember[]> {
  const people = await db.select().from(staff).orderBy(desc(staff.disabledAt), asc(staff.email));
  const credentials = await db
    .select({ userId: staffCredentials.userId, providerId: staffCredentials.providerId })
    .from(staffCredentials);
  const held = new Set(credentials.map(({ userId, providerId }) => `${userId} ${providerId}`));

  return people.map(({ id, email, name, role, disabledAt, twoFactorEnabled, lastSignInAt }) => {
    const hasPassword = held.has(`${id} ${PASSWORD_PROVIDER}`);
    const hasSso = held.has(`${id} ${SSO_PROVIDER}`);
    const whenEnabled = hasPassword || hasSso ? "active" : "invited";

    return {
      email,
      name,
      role,
      status: disabledAt ? "disabled" : whenEnabled,
      hasPassword,
      hasSso,
      hasAuthenticator: twoFactorEnabled,
      lastSignInAt: lastSignInAt?.toISOString() ?? null,
    };
  });
}
