import type { LinksFunction, MetaFunction } from "@remix-run/node";
import { Links, Meta, Outlet, Scripts, ScrollRestoration } from "@remix-run/react";
import { type ReactNode, useContext } from "react";
import { DocumentContext } from "#app/platform/ui/document-context.ts";
import { RouteError } from "#app/platform/ui/route-error.tsx";
import { ToastProvider } from "#app/platform/ui/toast.tsx";
import { useHydrated } from "#app/platform/ui/use-hydrated.ts";
import { ViewerClockProvider } from "#app/platform/ui/viewer-clock.tsx";
import stylesheet from "./styles.css?url";

export const links: LinksFunction = () => [
  { rel: "stylesheet", href: stylesheet },
  { rel: "icon", href: "/favicon.svg", type: "image/svg+xml" },
];

export const meta: MetaFunction = () => [{ title: "Entitlement Inspector" }];

export function Layout({ children }: { children: ReactNode }): ReactNode {
  const { nonce, renderedAt } = useContext(DocumentContext);
  const hydrated = useHydrated();

  return (
    <html lang="en" data-rendered-at={renderedAt} data-hydrated={hydrated}>
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <Meta />
        <Links />
      </head>
      <body>
        <ViewerClockProvider>
          <ToastProvider>{children}</ToastProvider>
        </ViewerClockProvider>
        <ScrollRestoration nonce={nonce} />
        <Scripts nonce={nonce} />
      </body>
    </html>
  );
}

export default function App(): ReactNode {
  return <Outlet />;
}

export function ErrorBoundary(): ReactNode {
  return (
    <main className="grid min-h-dvh place-items-center p-4">
      <RouteError />
    </main>
  );
}
