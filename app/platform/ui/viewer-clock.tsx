import { createContext, type ReactNode, useContext, useEffect, useState } from "react";
import { DocumentContext } from "./document-context.ts";
import { browserTimeZone } from "./time-format.ts";

interface ViewerClock {
  now: number;
  timeZone: string;
}

const TICK_MS = 15_000;

const ViewerClockContext = createContext<ViewerClock>({ now: 0, timeZone: "UTC" });

/** Starts on the server's clock in UTC, so that hydration matches, then moves to the viewer's. */
export function ViewerClockProvider({ children }: { children: ReactNode }): ReactNode {
  const { renderedAt } = useContext(DocumentContext);
  const [clock, setClock] = useState({ now: renderedAt, timeZone: "UTC" });

  useEffect(() => {
    const timeZone = browserTimeZone();
    const tick = (): void => setClock({ now: Date.now(), timeZone });
    const timer = setInterval(tick, TICK_MS);

    tick();

    return () => clearInterval(timer);
  }, []);

  return <ViewerClockContext.Provider value={clock}>{children}</ViewerClockContext.Provider>;
}

/** Counts ages from another time, such as a test clock's. With none, it changes nothing. */
export function ClockStoppedAt({
  time,
  children,
}: {
  time: string | undefined;
  children: ReactNode;
}): ReactNode {
  const outer = useViewerClock();
  const clock = time ? { ...outer, now: Date.parse(time) } : outer;

  return <ViewerClockContext.Provider value={clock}>{children}</ViewerClockContext.Provider>;
}

export function useViewerClock(): ViewerClock {
  return useContext(ViewerClockContext);
}
