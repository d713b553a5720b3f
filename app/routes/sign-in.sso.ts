import { z } from "zod";
import { safeReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicPage, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { beginSso } from "#app/platform/staff/sso.server.ts";

export const loader = publicPage(async (visit) => {
  const { next } = visit.query(z.object({ next: z.string().optional() }));
  const step = await beginSso(visit, safeReturnPath(next));

  if ("problem" in step) return redirectTo(`/sign-in?problem=${step.problem}`);
  return redirectTo(step.location, step.cookies);
});
