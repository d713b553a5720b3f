import { useNavigation, useRevalidator } from "@remix-run/react";
import { useEffect } from "react";

interface LiveRefreshOptions {
  everyMs?: number;
  enabled?: boolean;
}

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

    const timer = setInterval(() => {
      // New data could remove the row that owns an open dialog, along with what was typed.
      const dialogOpen = document.querySelector("[role=dialog]") !== null;

      if (!document.hidden && navigator.onLine && !dialogOpen) revalidate();
    }, everyMs);

    return () => clearInterval(timer);
  }, [enabled, idle, everyMs, revalidate]);
}
