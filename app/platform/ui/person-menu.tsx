import { Form, Link } from "@remix-run/react";
import { ChevronsUpDown, LogOut } from "lucide-react";
import { Popover } from "radix-ui";
import type { ReactNode } from "react";

export interface Person {
  name: string;
  /** A second line, such as a role or an e-mail address. */
  detail?: string;
  links?: readonly { to: string; label: string }[];
}

const ITEM = "flex h-8 w-full items-center gap-2 rounded-md px-2.5 hover:bg-subtle";

export function PersonMenu({ person }: { person: Person }): ReactNode {
  const { name, detail, links = [] } = person;

  return (
    <Popover.Root>
      <Popover.Trigger className="flex w-full items-center gap-2.5 rounded-lg p-2 text-left hover:bg-subtle">
        <span
          aria-hidden
          className="grid size-8 shrink-0 place-items-center rounded-full bg-accent-soft font-semibold text-accent uppercase"
        >
          {[...name][0]}
        </span>
        <span className="min-w-0 flex-1">
          <span className="block truncate font-medium">{name}</span>
          <span className="block truncate text-muted text-xs">{detail}</span>
        </span>
        <ChevronsUpDown aria-hidden className="size-4 text-muted" />
      </Popover.Trigger>
      <Popover.Content
        aria-label="Your account"
        side="top"
        sideOffset={6}
        className="z-50 w-(--radix-popover-trigger-width) rounded-lg border bg-surface p-1 shadow-overlay"
      >
        {links.map(({ to, label }) => (
          <Popover.Close key={to} asChild>
            <Link to={to} className={ITEM}>
              {label}
            </Link>
          </Popover.Close>
        ))}

        <Form method="post" action="/sign-out">
          <button type="submit" className={ITEM}>
            Sign out
            <LogOut aria-hidden className="ml-auto size-4 text-muted" />
          </button>
        </Form>
      </Popover.Content>
    </Popover.Root>
  );
}
