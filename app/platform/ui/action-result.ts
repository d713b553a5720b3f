export interface ActionError {
  code: string;
  message: string;
  /** Messages by field name, each shown under its field. */
  fields?: Record<string, string>;
}

/** What every console action returns. A success's `message` becomes a toast. */
export type ActionResult<T = undefined> =
  { ok: true; message?: string; value?: T } | { ok: false; error: ActionError };
