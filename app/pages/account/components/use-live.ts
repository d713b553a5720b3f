import { useFetcher, useLocation, useNavigation, useSearchParams } from "@remix-run/react";
import { useCallback, useEffect } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { browserTimeZone } from "#app/platform/ui/time-format.ts";
import type { Live } from "../live.server.ts";
import type { Summary } from "../summary.server.ts";

export interface LiveState {
  /** The last answer, which stays while the next one loads. */
  live: Live | undefined;
  /** Why there is none. */
  problem: string | undefined;
  isAsking: boolean;
  ask(): void;
  /** The URL's, or "". */
  feature: string;
  chooseFeature(key: string): void;
}

/** What the account's page hands to its tabs. */
export type AccountContext = LiveState & { isLockedOut: boolean };

/** Loads after the page, so that the page never waits on Stripe. Nothing is read for a past time. */
export function useLive({ id, asOf, version, experience }: Summary): LiveState {
  const [, setParams] = useSearchParams();
  const [present, coming] = [useLocation(), useNavigation().location];
  // A choice shows at once, rather than when the page's data has been loaded again.
  const { search } = coming?.pathname === present.pathname ? coming : present;
  const feature = new URLSearchParams(search).get("feature") ?? "";
  const { data, state, load } = useFetcher<Outcome<Live>>();
  // A new record, or a lock-out that has begun or ended, outdates the last answer.
  const seen = `${version} ${experience?.since ?? ""}`;

  const ask = useCallback(() => {
    const query = new URLSearchParams({ feature, zone: browserTimeZone(), seen });
    if (!asOf) load(`${accountPath(id, "diagnosis")}?${query}`);
  }, [load, id, asOf, feature, seen]);

  useEffect(ask, [ask]);

  return {
    live: data?.ok && !asOf ? data.value : undefined,
    problem: data?.ok === false ? data.error.message : undefined,
    isAsking: state !== "idle",
    ask,
    feature,
    chooseFeature: (key) =>
      setParams(key ? { feature: key } : {}, { replace: true, preventScrollReset: true }),
  };
}
