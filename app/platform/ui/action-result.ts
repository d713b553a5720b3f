export interface ActionError {
  code: string;
  message: string;
  /** Messages by field name, each shown under its field. */
  fields?: Record<string, string>;
}

/** Something that an action will do, or has done, beyond what was asked for by name. */
export interface Notice {
  tone: "success" | "info" | "warning";
  title: string;
  text: string;
  /** A further step that the person may agree to. Its value comes back in the field `accepted`. */
  offer?: { label: string; hint: string; value: string };
}

/** A `warning` is for an action that worked, but did not get as far as it should. */
export interface Announcement {
  message?: string;
  tone?: "warning";
}

/** What every console action returns. A success's `message` becomes a toast. */
export type ActionResult<T = undefined> =
  ({ ok: true; value?: T } & Announcement) | { ok: false; error: ActionError };
