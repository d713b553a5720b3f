import { databaseErrorCode } from "./client.ts";

/** Lost connections, a server shutting down or out of resources, and the driver's own timeouts. */
export const isOutage = (error: unknown): boolean =>
  /^(08|53|57)|^E[A-Z_]+$|^CONNECT|TIMEOUT$/.test(databaseErrorCode(error) ?? "") ||
  // The job queue's driver gives a lost connection no code.
  (error instanceof Error && /^Connection terminated|is not queryable$/.test(error.message));

/** A value that Postgres cannot read as its type, as in a cursor from another list. */
export const isUnreadableValue = (error: unknown): boolean =>
  /^22(003|007|008|021|P02)$/.test(databaseErrorCode(error) ?? "");
