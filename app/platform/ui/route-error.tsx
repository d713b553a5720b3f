import { isRouteErrorResponse, useLocation, useRouteError } from "@remix-run/react";
import type { ReactNode } from "react";
import { LinkButton } from "./button.tsx";

interface Wording {
  title: string;
  advice: string;
}

const UNEXPECTED: Wording = {
  title: "Something went wrong",
  advice: "Try again. If it keeps happening, ask an engineer to read the server's log.",
};

const UNREACHABLE: Wording = {
  title: "The console is unavailable",
  advice: "The server or its database is not answering. Try again in a moment.",
};

const BY_STATUS: Record<number, Wording> = {
  400: { title: "That request is not valid", advice: "Check the address, or start from home." },
  401: { title: "You are signed out", advice: "Sign in again to continue." },
  403: { title: "You do not have access to this", advice: "An admin can change your role." },
  404: { title: "Not found", advice: "Nothing is at this address. Check it for a typing mistake." },
  429: { title: "Too many requests", advice: "Wait a minute, then try again." },
  502: UNREACHABLE,
  503: UNREACHABLE,
  504: UNREACHABLE,
};

interface RouteErrorProps {
  /** A better way on than home, for a 404. */
  whenMissing?: ReactNode;
}

/** Use as a route's `ErrorBoundary`. It shows a thrown response's message, never an exception's. */
export function RouteError({ whenMissing }: RouteErrorProps): ReactNode {
  const error = useRouteError();
  const { pathname, search } = useLocation();

  const response = isRouteErrorResponse(error) ? error : undefined;
  const { title, advice } = (response && BY_STATUS[response.status]) ?? UNEXPECTED;
  const message: unknown = response?.data?.error?.message;
  const worthRetrying = !response || response.status >= 429;

  // One leading slash only: "//host" would be a link to another site.
  const here = pathname.replace(/^[/\\]+/, "/") + search;

  return (
    <div className="mx-auto max-w-md py-16 text-center">
      {response && <p className="font-medium font-mono text-accent">{response.status}</p>}
      <h1 className="mt-2 font-semibold text-2xl tracking-tight">{title}</h1>
      <p className="wrap-anywhere mt-2 text-muted">
        {typeof message === "string" ? message : advice}
      </p>
      <div className="mt-6 flex justify-center gap-2">
        {worthRetrying && (
          <LinkButton to={here} variant="primary" reloadDocument>
            Try again
          </LinkButton>
        )}
        {response?.status === 404 && whenMissing}
        <LinkButton to="/">Go to home</LinkButton>
      </div>
    </div>
  );
}
