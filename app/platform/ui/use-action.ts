import { useFetcher } from "@remix-run/react";
import { type FormEvent, useEffect, useRef, useState } from "react";
import type { ActionError, ActionResult } from "./action-result.ts";
import { useToast } from "./toast.tsx";

/** Where a form posts, and what it sends besides its fields. */
export interface ActionTarget {
  intent: string;
  /** Defaults to the current route. */
  action?: string;
  /** Sent as hidden fields. An array repeats its name. */
  values?: Record<string, string | number | readonly string[] | null | undefined>;
}

interface ActionCallbacks<T> {
  /** Also called, with no value, when the action redirects. */
  onSuccess?: (value: T | undefined) => void;
  onError?: (error: ActionError) => void;
}

export interface Action<T> {
  Form: ReturnType<typeof useFetcher>["Form"];
  pending: boolean;
  result: ActionResult<T> | undefined;
  guardSubmit: (event: FormEvent) => void;
}

/** One fetcher that sends a submission at a time and reports each outcome once. */
export function useAction<T>({ onSuccess, onError }: ActionCallbacks<T>): Action<T> {
  const fetcher = useFetcher();
  const toast = useToast();
  const result = fetcher.data as ActionResult<T> | undefined;
  const busy = fetcher.state !== "idle";

  // The answer that was showing when the form was sent. Any other one is new.
  const [previous, setPrevious] = useState(result);

  // Refs, because a second click can arrive before React has rendered the first.
  const phase = useRef<"ready" | "sent" | "running">("ready");
  const reported = useRef(result);

  useEffect(() => {
    if (phase.current === "sent" && busy) phase.current = "running";

    // Reported before the page reloads its data, which may remove this form.
    const answered = result !== reported.current;
    const redirected = !answered && phase.current === "running" && !busy;
    if (!answered && !redirected) return;

    reported.current = result;
    phase.current = "ready";

    if (redirected || !result) {
      onSuccess?.(undefined);
    } else if (result.ok) {
      if (result.message) toast(result.message, result.tone);
      onSuccess?.(result.value);
    } else {
      onError?.(result.error);
    }
  });

  // Sent again while it reloads the page's data, a fetcher can leave the router unable to reload.
  const sendWhenIdle = useRef<(() => void) | null>(null);

  useEffect(() => {
    if (busy) return;

    const send = sendWhenIdle.current;
    sendWhenIdle.current = null;
    send?.();
  }, [busy]);

  function guardSubmit(event: FormEvent): void {
    // React bubbles events through portals, so a dialog's form would reach a form around it.
    event.stopPropagation();

    if (phase.current !== "ready") {
      event.preventDefault();
      return;
    }

    if (busy) {
      event.preventDefault();
      const form = event.target as HTMLFormElement;
      const { submitter } = event.nativeEvent as SubmitEvent;
      sendWhenIdle.current = () => form.requestSubmit(submitter?.isConnected ? submitter : null);
      return;
    }

    phase.current = "sent";
    setPrevious(result);
  }

  return { Form: fetcher.Form, pending: busy && result === previous, result, guardSubmit };
}
