import { useBeforeUnload, useBlocker } from "@remix-run/react";
import { useCallback, useEffect } from "react";

/** Navigation that carries this state is never questioned. */
export const SAVED = "saved";

/** Asks before unsaved edits are left behind. Moving between the page's tabs is not leaving. */
export function useLeaveWarning(isEdited: boolean): void {
  const blocker = useBlocker(
    ({ currentLocation, nextLocation }) =>
      isEdited &&
      nextLocation.state !== SAVED &&
      currentLocation.pathname !== nextLocation.pathname,
  );

  useEffect(() => {
    if (blocker.state !== "blocked") return;
    if (window.confirm("Leave without saving your changes?")) blocker.proceed();
    else blocker.reset();
  }, [blocker]);

  useBeforeUnload(
    useCallback((event: BeforeUnloadEvent) => isEdited && event.preventDefault(), [isEdited]),
  );
}
