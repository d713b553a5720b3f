import { useFetcher } from "@remix-run/react";
import { useEffect, useRef } from "react";
import type { ActionResult } from "#app/platform/ui/action-result.ts";

export interface Answer<T> {
  value: T | undefined;
  problem: string | undefined;
  isPending: boolean;
  ask(fields?: Record<string, string>): void;
}

/** Posts an intent that only reads, once on mounting. A loader would repeat it after every action. */
export function useAnswer<T>(
  action: string,
  intent: string,
  first: Record<string, string> = {},
): Answer<T> {
  const fetcher = useFetcher();
  const result = fetcher.data as ActionResult<T> | undefined;
  const isPending = fetcher.state !== "idle";

  function ask(fields: Record<string, string> = {}): void {
    if (!isPending)
      fetcher.submit({ ...fields, intent }, { method: "post", action, preventScrollReset: true });
  }

  const hasAsked = useRef(false);
  useEffect(() => {
    if (!hasAsked.current) ask(first);
    hasAsked.current = true;
  });

  return {
    value: result?.ok ? result.value : undefined,
    problem: result?.ok === false ? result.error.message : undefined,
    isPending: isPending || !result,
    ask,
  };
}
