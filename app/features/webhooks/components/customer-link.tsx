import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { orBlank } from "#app/platform/ui/blank.tsx";
import { Id } from "#app/platform/ui/id.tsx";

/** The account, or the bare customer if no read has succeeded yet and it has no page. */
export function CustomerLink(props: {
  account: string | null;
  customer: string | null;
}): ReactNode {
  const { account, customer } = props;

  if (account) return <Id value={account} href={accountPath(account)} />;
  return customer ? <Id value={customer} /> : orBlank(null);
}
