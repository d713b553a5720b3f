import { useNavigation, useRevalidator } from "@remix-run/react";
import { useEffect } from "react";

interface LiveRefreshOptions {
  everyMs?: number;
  enabled?: boolean;
}

// New data could remove the row that owns an open dialog, along with what was typed.
const mayRefresh = (): boolean =>
  !document.hidden && navigator.onLine && document.querySelector("[role=dialog]") === null;

/** A failed reload would replace the page, and a half-written note, with an error. */
const serverAnswers = (signal: AbortSignal): Promise<boolean> =>
  fetch("/readyz", { signal, cache: "no-store" }).then(
    ({ ok }) => ok,
    () => false,
  );

/** Reloads the page's data on a timer, while someone is looking and no dialog is open. */
export function useLiveRefresh({
  everyMs = 10_000,
  enabled = true,
}: LiveRefreshOptions = {}): void {
  const { revalidate, state } = useRevalidator();
  const navigation = useNavigation();
  const idle = state === "idle" && navigation.state === "idle";

  useEffect(() => {
    if (!enabled || !idle) return;

    const controller = new AbortController();

    async function refresh(): Promise<void> {
      if (mayRefresh() && (await serverAnswers(controller.signal)) && mayRefresh()) revalidate();
    }

    const timer = setInterval(refresh, everyMs);

    return () => {
      clearInterval(timer);
      controller.abort();
    };
  }, [enabled, idle, everyMs, revalidate]);
}
