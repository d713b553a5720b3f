import { z } from "zod";
import { SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import type { Match } from "./match.ts";

/** An account in a list. */
export const accountRow = z.object({
  id: z.string(),
  name: z.string().nullable(),
  email: z.string().nullable(),
  plan: z.string().nullable(),
  source: z.enum(SOURCE_KINDS).nullable(),
  status: z.string().nullable().describe("Stripe's status of the leading subscription"),
  until: z.iso.datetime().nullable(),
  createdAt: z.iso.datetime().describe("When the account was first seen here"),
});

export type AccountRow = z.output<typeof accountRow>;

/** An account in a search's results. */
export type MatchedAccount = AccountRow & { match: Match };

export const titleOf = ({ name, email, id }: Pick<AccountRow, "name" | "email" | "id">): string =>
  name ?? email ?? id;
