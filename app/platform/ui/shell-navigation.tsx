import { Link, useLocation } from "@remix-run/react";
import { clsx } from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface NavigationItem {
  to: string;
  label: string;
  icon: LucideIcon;
}

export interface NavigationGroup {
  label?: string;
  items: readonly NavigationItem[];
}

/** The longest match wins, so "/settings/keys" does not also light up "/settings". */
function currentPath(groups: readonly NavigationGroup[], pathname: string): string | undefined {
  return groups
    .flatMap(({ items }) => items.map(({ to }) => to))
    .filter((to) => pathname === to || pathname.startsWith(`${to}/`))
    .sort((a, b) => b.length - a.length)[0];
}

export function ShellNavigation({ groups }: { groups: readonly NavigationGroup[] }): ReactNode {
  const current = currentPath(groups, useLocation().pathname);

  return (
    <nav aria-label="Main" className="flex-1 space-y-5 overflow-y-auto px-3 py-2">
      {groups.map(({ label, items }) => (
        <div key={label ?? items[0]?.to}>
          {label && <p className="mb-1 px-2.5 font-medium text-muted text-xs">{label}</p>}
          <ul className="space-y-0.5">
            {items.map((item) => (
              <li key={item.to}>
                <NavigationLink item={item} current={item.to === current} />
              </li>
            ))}
          </ul>
        </div>
      ))}
    </nav>
  );
}

function NavigationLink({ item, current }: { item: NavigationItem; current: boolean }): ReactNode {
  const { to, label, icon: Icon } = item;

  return (
    <Link
      to={to}
      aria-current={current ? "page" : undefined}
      className={clsx(
        "flex h-10 items-center gap-2.5 rounded-md px-2.5 font-medium lg:h-8",
        current ? "bg-accent-soft text-accent" : "text-neutral hover:bg-subtle hover:text-ink",
      )}
    >
      <Icon aria-hidden className="size-4 shrink-0" />
      <span className="flex-1 truncate">{label}</span>
    </Link>
  );
}
