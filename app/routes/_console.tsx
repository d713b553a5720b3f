import { Outlet } from "@remix-run/react";
import type { ReactNode } from "react";
import { dashboardHome } from "#app/core/stripe/dashboard.ts";
import { stripeAccountId } from "#app/core/stripe/stripe-account.server.ts";
import { unavailableActions } from "#app/features/bulk/unavailable.server.ts";
import { commandsFor } from "#app/pages/route-kit/commands.ts";
import { NAVIGATION } from "#app/pages/route-kit/navigation.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { useViewer, type Viewer } from "#app/platform/staff/use-viewer.ts";
import { CommandSearch } from "#app/platform/ui/command-search.tsx";
import { RouteError } from "#app/platform/ui/route-error.tsx";
import { Shell } from "#app/platform/ui/shell.tsx";

export const loader = page("view", async ({ inspector, actor }) => {
  const { personId, displayName: name, name: email, role } = actor;
  const viewer: Viewer = { personId, name, email, role, mode: inspector.mode };
  const [account, unavailable] = await Promise.all([
    stripeAccountId(inspector),
    unavailableActions(inspector),
  ]);
  return { viewer, dashboard: dashboardHome(inspector.mode, account), unavailable };
});

/** On every navigation, so that buttons follow a change of role without a reload. */
export const shouldRevalidate = (): boolean => true;

function Frame({ children }: { children: ReactNode }): ReactNode {
  const viewer = useViewer();
  if (!viewer) return <main className="grid min-h-dvh place-items-center p-4">{children}</main>;

  return (
    <Shell
      navigation={NAVIGATION}
      mode={viewer.mode}
      person={{
        name: viewer.name,
        detail: viewer.role,
        links: [{ to: "/security", label: "Your security" }],
      }}
      search={<CommandSearch url="/search/suggestions" commands={commandsFor(viewer.role)} />}
    >
      {children}
    </Shell>
  );
}

export default function Console(): ReactNode {
  return (
    <Frame>
      <Outlet />
    </Frame>
  );
}

export function ErrorBoundary(): ReactNode {
  return (
    <Frame>
      <RouteError />
    </Frame>
  );
}
