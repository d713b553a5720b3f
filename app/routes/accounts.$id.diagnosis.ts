import type { ShouldRevalidateFunction } from "@remix-run/react";
import { z } from "zod";
import { loadLive } from "#app/pages/account/live.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { isTimeZone } from "#app/platform/ui/time-format.ts";

const diagnosisQuery = z.object({
  feature: z.string().catch(""),
  // A browser may know a zone that this server does not.
  zone: z.string().refine(isTimeZone).catch("UTC"),
});

export const loader = page("view", ({ inspector, params, query }) => {
  const { feature, zone } = query(diagnosisQuery);
  return loadLive(inspector, params.id ?? "", feature, zone);
});

/** Each load reads Stripe, so it follows what staff do and never the page's timer. */
export const shouldRevalidate: ShouldRevalidateFunction = ({ formMethod }) => formMethod === "POST";
