import { safeReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicPage, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { finishSso } from "#app/platform/staff/sso.server.ts";

export const loader = publicPage(async (visit) => {
  const step = await finishSso(visit);

  if ("problem" in step) return redirectTo(`/sign-in?problem=${step.problem}`);
  return redirectTo(safeReturnPath(step.location), step.cookies);
});
