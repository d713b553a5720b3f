import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { type Fact, Facts } from "#app/platform/ui/facts.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { batchPath, overridePath } from "../paths.ts";
import type { ShownOverride } from "./override-badges.tsx";
import { Ticket } from "./ticket.tsx";

const act = (label: string, who: string | null, at: string | null): Fact | null =>
  who
    ? {
        label,
        value: (
          <>
            {who}, <Time value={at} />
          </>
        ),
      }
    : null;

const link = (label: string, to: string, text: string): Fact => ({
  label,
  value: (
    <Link to={to} className="link">
      {text}
    </Link>
  ),
});

export function OverrideFacts({ override }: { override: ShownOverride }): ReactNode {
  const { account, ticket, whyApproval, endReason, finding, supersedes, batch, status } = override;
  const driftPath = `/drift?${new URLSearchParams({ account })}`;

  return (
    <Facts
      items={[
        { label: "Account", value: <Id value={account} href={accountPath(account)} /> },
        { label: "Reach", value: override.reachReason },
        { label: "Reason", value: <span className="whitespace-pre-line">{override.reason}</span> },
        ticket ? { label: "Ticket", value: <Ticket ticket={ticket} /> } : null,
        { label: "Start", value: <Time value={override.startsAt} /> },
        { label: "Expiry", value: <Time value={override.expiresAt} /> },
        override.requestedExpiresAt !== null && {
          label: "Asked for",
          value: (
            <>
              Until <Time value={override.requestedExpiresAt} format="datetime" />, which the
              approver shortened
            </>
          ),
        },
        finding ? link("Tied to", driftPath, "A finding on this account") : null,
        supersedes ? link("Extends", overridePath(supersedes), "An earlier override") : null,
        batch ? link("Part of", batchPath(batch, status), "A bulk grant") : null,
        act("Made by", override.createdBy, override.createdAt),
        { label: "Approval", value: whyApproval ?? "Within policy, so none was needed." },
        act("Approved by", override.approvedBy, override.approvedAt),
        act(
          status === "superseded" ? "Extended by" : "Ended by",
          override.endedBy,
          override.endedAt,
        ),
        endReason ? { label: "Why it ended", value: endReason } : null,
        { label: "Id", value: <Id value={override.id} /> },
      ]}
    />
  );
}
