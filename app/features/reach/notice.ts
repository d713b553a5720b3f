import type { Announcement, Notice } from "#app/platform/ui/action-result.ts";
import type { RowForecast } from "./request.ts";
import type { ProductRoutes } from "./routes.server.ts";

/** Before a confirmation, or after it. */
export type Tense = "will" | "did";

const GIVES: Record<"repaired" | "right" | "refused", Record<Tense, string>> = {
  repaired: { will: "will give", did: "now gives" },
  right: { will: "already gives", did: "gives" },
  refused: { will: "will still give", did: "still gives" },
};

const ASKS_US = {
  recent_checks: "Your app asks the inspector, so its checks follow at once",
  app_key: "Your app has a key to ask the inspector, and its checks would follow at once",
};

/** For an installation with no product database, where only checks can carry a change. */
export function noticeWithoutRow({ checks }: ProductRoutes, tense: Tense): Notice {
  if (checks) return { tone: "success", title: ASKS_US[checks], text: "" };
  return {
    tone: "warning",
    title: `This ${tense === "will" ? "will" : "may"} not reach your app`,
    text: "Its database is not connected and we see no checks from it, so the customer may see no change.",
  };
}

/** `isNamed` is for an action that touches several accounts. */
export function noticeOfRow(
  { database, checks }: ProductRoutes,
  { account, state, has, summary, offer }: RowForecast,
  tense: Tense,
  isNamed: boolean,
): Notice {
  const whom = isNamed ? account : "them";
  const gives = (as: keyof typeof GIVES): string =>
    `Your app ${GIVES[as][tense]} ${whom} ${has ?? "what is due"}`;

  switch (state) {
    case "repaired":
      return { tone: "success", title: gives(state), text: tense === "will" ? summary : "" };
    case "right":
      return { tone: "success", title: gives(state), text: "" };
    case "waiting":
      return {
        tone: "info",
        title: has ? `For now, your app gives ${whom} ${has}` : "Your app goes first",
        text: summary,
      };
    case "unknown":
      return {
        tone: "warning",
        title: `We cannot tell what your app gives ${whom}`,
        text: summary,
      };
    case "refused": {
      const title = has
        ? gives(state)
        : `This ${tense === "will" ? "will" : "did"} not reach your app${isNamed ? ` for ${account}` : ""}`;
      // A product that lets us write goes by its rows, even if some of its code asks us.
      const byChecks = checks && database === "read_only" ? ` ${ASKS_US[checks]}.` : "";
      return { tone: "warning", title, text: summary + byChecks, offer };
    }
  }
}

/** The result of an action: what was done, then what the customer has. */
export const announce = (lead: string, notices: Notice[]): Announcement => ({
  message: [lead, ...notices.flatMap(({ title, text }) => [`${title}.`, text])]
    .filter(Boolean)
    .join(" "),
  tone: notices.some(({ tone }) => tone !== "success") ? "warning" : undefined,
});
