import { z } from "zod";
import { safeReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicPage, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { beginSso } from "#app/platform/staff/sso.server.ts";

export const loader = publicPage(async (context) => {
  const { next } = context.query(z.object({ next: z.string().optional() }));
  const step = await beginSso(context, safeReturnPath(next));

  if ("problem" in step) return redirectTo(`/sign-in?problem=${step.problem}`);
  return redirectTo(step.location, step.cookies);
});
