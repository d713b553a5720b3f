import { useRouteLoaderData } from "@remix-run/react";
import type { Mode } from "#app/platform/runtime/inspector.ts";
import { type Permission, type StaffRole, whyForbidden } from "./permissions.ts";

/** Who is looking at the console, and at which kind of installation. */
export interface Viewer {
  personId: string;
  name: string;
  email: string;
  role: StaffRole;
  mode: Mode;
}

/** Undefined outside the console's layout, and when the layout's own loader failed. */
export const useViewer = (): Viewer | undefined =>
  useRouteLoaderData<{ viewer: Viewer }>("routes/_console")?.viewer;

/** For a button's `forbidden`. It only explains: the server decides again on every request. */
export function useForbidden(permission: Permission): string | null {
  const viewer = useViewer();
  return viewer ? whyForbidden(viewer.role, permission) : "Sign in first.";
}
