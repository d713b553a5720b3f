import { and, eq, isNull } from "drizzle-orm";
import { staff } from "#db/schema/staff.ts";
import type { Actor } from "./actor.ts";
import { passwordAuth, type RequestContext } from "./auth.server.ts";
import type { Person } from "./directory.server.ts";
import type { StaffRole } from "./permissions.ts";

/** A member of staff who is acting in person. */
export interface StaffActor extends Actor {
  role: StaffRole;
  personId: string;
  displayName: string;
}

export function actorOf(person: Person, address: string | null): StaffActor {
  const { id, email, name, role } = person;
  return { name: email, displayName: name, role, personId: id, keyId: null, address };
}

/** Never cached, so that a new role or a disabling holds from the next request on every replica. */
export async function signedInActor({
  inspector,
  request,
  address,
}: RequestContext): Promise<StaffActor | null> {
  const cookie = request.headers.get("cookie");
  if (!cookie) return null;

  const auth = await passwordAuth(inspector);
  const session = await auth.api.getSession({ headers: new Headers({ cookie }) });
  if (!session) return null;

  const [person] = await inspector.db
    .select()
    .from(staff)
    .where(and(eq(staff.id, session.user.id), isNull(staff.disabledAt)));
  return person ? actorOf(person, address) : null;
}
