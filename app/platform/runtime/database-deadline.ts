import { withDeadline } from "#app/platform/lib/deadline.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "./inspector.ts";

const late = (): Error =>
  Object.assign(new Error("The database did not answer in time."), { code: "QUERY_TIMEOUT" });

/**
 * For work that a caller is waiting on. A database that has frozen or dropped off the network
 * closes no connection, so only the time that passes shows the outage.
 */
export const withDatabaseDeadline = <T>({ settings }: Inspector, work: Promise<T>): Promise<T> =>
  withDeadline(work, settings.DATABASE_TIMEOUT_SECONDS * SECOND, late);
