import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { addStaff } from "./add-staff.server.ts";
import { hasStaff, type Person } from "./directory.server.ts";
import { lockStaff } from "./manage-staff.server.ts";
import { findLink, issueLink, spendLink } from "./one-time-links.server.ts";
import type { NewStaff } from "./staff-input.ts";

/** Null once there is any member of staff, or when passwords are switched off. */
export async function firstAdminLink(inspector: Inspector): Promise<string | null> {
  if (inspector.settings.OIDC_REQUIRED || (await hasStaff(inspector))) return null;
  return transact(inspector, (tx) => issueLink(tx, null));
}

export async function checkFirstAdminLink(
  inspector: Inspector,
  token: string,
): Promise<Outcome<undefined>> {
  if (await hasStaff(inspector)) {
    return refuse(
      "not_found",
      "The first admin has been made. Sign in, or ask them to invite you.",
    );
  }
  if (await findLink(inspector, token)) return succeed(undefined);
  return refuse(
    "not_found",
    "This link is wrong or has expired. Restart the server for a new one.",
  );
}

export function createFirstAdmin(
  inspector: Inspector,
  address: string | null,
  { token, ...person }: Omit<NewStaff, "role"> & { token: string; password: string },
): Promise<Outcome<Person>> {
  return transact(inspector, async (tx) => {
    // Each replica prints a link of its own, and only one of them may succeed.
    await lockStaff(tx);
    const link = await checkFirstAdminLink(tx, token);
    if (!link.ok) return link;

    await spendLink(tx, token);
    return addStaff(tx, { name: person.email, address }, { ...person, role: "admin" });
  });
}
