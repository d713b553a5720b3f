import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import { ticketLink } from "../words.ts";

export function Ticket({ ticket }: { ticket: string }): ReactNode {
  const href = ticketLink(ticket);
  if (!href) return ticket;

  return (
    <a href={href} target="_blank" rel="noreferrer" className="link relative">
      {ticket.replace(/^https?:\/\//i, "")}
      <ExternalLink aria-hidden className="ml-1 inline size-3" />
    </a>
  );
}
