import { useRouteLoaderData } from "@remix-run/react";
import type { Unavailable } from "../run.ts";

/** From the console's layout, so that a button can say so before it is pressed. */
export const useUnavailable = (): Unavailable =>
  useRouteLoaderData<{ unavailable: Unavailable }>("routes/_console")?.unavailable ?? {};
