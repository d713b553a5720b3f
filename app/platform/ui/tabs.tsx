import { Link, useLocation } from "@remix-run/react";
import { clsx } from "clsx";
import { type ReactNode, useEffect, useRef } from "react";
import { formatCount } from "#app/platform/lib/count.ts";

interface Tab {
  /** An absolute path, a query such as "?status=failed", or both. */
  to: string;
  label: string;
  count?: number;
  /** Decides for this tab, in place of matching the URL. */
  active?: boolean;
}

/** How closely a tab's link matches the location, or -1 when it does not. */
function closeness(to: string, pathname: string, search: string): number {
  const [path, query] = to.split("?");
  const tabPath = path || pathname;
  const wanted = [...new URLSearchParams(query)];
  const actual = new URLSearchParams(search);

  const matches =
    (pathname === tabPath || pathname.startsWith(`${tabPath}/`)) &&
    wanted.every(([name, value]) => actual.get(name) === value);

  return matches ? tabPath.length + wanted.length : -1;
}

/** Links that look like tabs, so each view has an address. */
export function Tabs(props: { tabs: readonly Tab[]; label?: string }): ReactNode {
  const { tabs, label = "Sections" } = props;
  const { pathname, search } = useLocation();
  const scores = tabs.map(({ to }) => closeness(to, pathname, search));
  const closest = scores.indexOf(Math.max(0, ...scores));
  const bar = useRef<HTMLElement>(null);

  // On a phone the current tab may lie past the edge. Only the bar scrolls, never the page.
  useEffect(() => {
    const tab = bar.current?.children[closest];
    if (!bar.current || !(tab instanceof HTMLElement)) return;

    bar.current.scrollLeft = tab.offsetLeft - (bar.current.clientWidth - tab.offsetWidth) / 2;
  }, [closest]);

  return (
    <nav
      ref={bar}
      aria-label={label}
      className="relative flex shrink-0 gap-3 max-sm:-mr-4 max-sm:pr-4 sm:gap-6 overflow-x-auto shadow-[inset_0_-1px_var(--color-line)]"
    >
      {tabs.map(({ to, label, count, active }, index) => {
        const current = active ?? index === closest;

        return (
          <Link
            key={to}
            to={to}
            preventScrollReset
            aria-current={current ? "page" : undefined}
            className={clsx(
              "flex items-center gap-1.5 whitespace-nowrap border-b-2 py-2.5 font-medium -outline-offset-2",
              current
                ? "border-accent text-accent"
                : "border-transparent text-muted hover:text-ink",
            )}
          >
            {label}
            {count !== undefined && (
              <span className="rounded-full bg-neutral-soft px-1.5 text-neutral text-xs tabular-nums leading-5">
                {formatCount(count)}
              </span>
            )}
          </Link>
        );
      })}
    </nav>
  );
}
