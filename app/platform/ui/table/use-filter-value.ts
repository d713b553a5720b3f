import { useNavigate } from "@remix-run/react";
import { useEffect, useRef, useState } from "react";
import { useTableUrl } from "./use-table-url.ts";

type ChangeFilter = (value: string, pauseMs: number) => void;

/** Keeps what is being typed on screen, and moves it to the URL after a pause. */
export function useFilterValue(name: string): [string, ChangeFilter] {
  const url = useTableUrl();
  const navigate = useNavigate();
  const applied = url.params.get(name) ?? "";
  const [value, setValue] = useState(applied);

  const latestUrl = useRef(url);
  const sent = useRef(applied);
  const timer = useRef<ReturnType<typeof setTimeout>>();

  useEffect(() => {
    latestUrl.current = url;
  });

  // Follows changes made elsewhere, such as Back, but not the echo of what was typed here.
  useEffect(() => {
    if (applied === sent.current) return;

    clearTimeout(timer.current);
    sent.current = applied;
    setValue(applied);
  }, [applied]);

  useEffect(() => () => clearTimeout(timer.current), []);

  function change(next: string, pauseMs: number): void {
    setValue(next);
    clearTimeout(timer.current);

    timer.current = setTimeout(() => {
      sent.current = next.trim();
      navigate(latestUrl.current.hrefWith({ [name]: sent.current }), {
        replace: true,
        preventScrollReset: true,
      });
    }, pauseMs);
  }

  return [value, change];
}
