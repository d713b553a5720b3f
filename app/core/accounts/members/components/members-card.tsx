import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import type { MemberList } from "../member.ts";

export function MembersCard({ shown, total }: MemberList): ReactNode {
  if (total === 0) return null;

  return (
    <Card
      title="Members"
      description={`${plural(total, "member")} in your app, as of the last scan.`}
      flush
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <ul aria-label="Members" tabIndex={0} className="max-h-80 divide-y overflow-y-auto">
        {shown.map(({ email, name, role }) => (
          <li key={email} className="flex items-center gap-3 px-4 py-2 sm:px-5">
            <div className="wrap-anywhere min-w-0 flex-1">
              <p className="font-medium">{name ?? email}</p>
              {name && <p className="text-[13px] text-muted">{email}</p>}
            </div>
            {role && (
              <p className="wrap-anywhere max-w-28 text-right text-[13px] text-muted">{role}</p>
            )}
          </li>
        ))}
        {total > shown.length && (
          <li className="px-4 py-2 text-[13px] text-muted sm:px-5">
            And {(total - shown.length).toLocaleString("en")} more. Search finds them by address.
          </li>
        )}
      </ul>
    </Card>
  );
}
