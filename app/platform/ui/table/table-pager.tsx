import { useLocation } from "@remix-run/react";
import type { ReactNode } from "react";
import { Button, LinkButton } from "../button.tsx";
import { useHydrated } from "../use-hydrated.ts";
import { useTableUrl } from "./use-table-url.ts";

interface TablePagerProps {
  label: string;
  count: number;
  next: string | null;
}

export function TablePager({ label, count, next }: TablePagerProps): ReactNode {
  const { hrefWith } = useTableUrl();
  const { search, state } = useLocation();
  const cursor = new URLSearchParams(search).get("cursor");

  // A keyset cursor only leads forward, so the way back is kept in the browser's history entry.
  // The server cannot see that entry, so it is read after hydration.
  const earlier: string[] = useHydrated() ? (state?.earlierCursors ?? []) : [];

  if (!cursor && !next) return null;

  return (
    <nav
      aria-label={`Pages of ${label}`}
      className="flex items-center gap-2 border-t px-4 py-2.5 sm:px-5"
    >
      <p className="mr-auto text-[13px] text-muted">
        {count} {count === 1 ? "row" : "rows"} on this page
      </p>
      {cursor && (
        <LinkButton to={hrefWith({})} size="sm" variant="ghost">
          First page
        </LinkButton>
      )}
      <PageLink
        to={earlier.length > 0 && hrefWith({ cursor: earlier.at(-1) ?? null })}
        earlierCursors={earlier.slice(0, -1)}
      >
        Previous
      </PageLink>
      <PageLink to={next && hrefWith({ cursor: next })} earlierCursors={[...earlier, cursor ?? ""]}>
        Next
      </PageLink>
    </nav>
  );
}

interface PageLinkProps {
  to: string | false | null;
  earlierCursors: string[];
  children: ReactNode;
}

function PageLink({ to, earlierCursors, children }: PageLinkProps): ReactNode {
  if (!to) {
    return (
      <Button size="sm" disabled>
        {children}
      </Button>
    );
  }

  return (
    <LinkButton to={to} state={{ earlierCursors }} size="sm">
      {children}
    </LinkButton>
  );
}
