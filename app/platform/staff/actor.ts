import type { Role } from "./permissions.ts";

/** Whoever a write is done for. */
export interface Actor {
  /** As the audit trail shows it: an e-mail address, `key:NAME`, `cli` or `system`. */
  name: string;
  role: Role;
  /** The member of staff who acts, in person or through a key of their making. */
  personId: string | null;
  keyId: string | null;
  address: string | null;
}

const unattended = { role: "admin", personId: null, keyId: null, address: null } as const;

/** Whoever runs the command line holds the database's credentials, and so every right. */
export const COMMAND_LINE: Actor = { name: "cli", ...unattended };

export const SYSTEM: Actor = { name: "system", ...unattended };
