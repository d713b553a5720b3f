import type { RawRow } from "#app/core/product-db/product-account.ts";
import { domainOf, foldedAddress } from "#app/platform/lib/addresses.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { storable } from "#app/platform/lib/text.ts";

export interface Member {
  email: string;
  name: string | null;
  role: string | null;
}

/** Some of an account's members, and how many it has. */
export interface MemberList {
  shown: Member[];
  total: number;
}

const MAX_ADDRESS_LENGTH = 320;
const MAX_TEXT_LENGTH = 200;

const shortText = (text: string | null | undefined): string =>
  storable(text?.trim().slice(0, MAX_TEXT_LENGTH) ?? "");

/** One for each address in an account's rows, though a join may repeat it with another role. */
export function membersIn(rows: RawRow[]): Member[] {
  const byAddress = groupBy(rows, ({ email }) => storable(foldedAddress(email)));

  return [...byAddress]
    .filter(([email]) => domainOf(email) && email.length <= MAX_ADDRESS_LENGTH)
    .map(([email, own]) => {
      const texts = (column: string): string[] =>
        distinct(own.map((row) => shortText(row[column])).filter(Boolean)).sort();
      return {
        email,
        name: texts("name")[0] ?? null,
        role: shortText(texts("role").join(", ")) || null,
      };
    });
}
