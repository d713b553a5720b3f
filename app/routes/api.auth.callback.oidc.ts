import { safeReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicPage, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { finishSso } from "#app/platform/staff/sso.server.ts";

export const loader = publicPage(async (context) => {
  const step = await finishSso(context);

  if ("problem" in step) return redirectTo(`/sign-in?problem=${step.problem}`);
  return redirectTo(safeReturnPath(step.location), step.cookies);
});
