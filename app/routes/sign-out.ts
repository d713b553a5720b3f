import { z } from "zod";
import {
  publicIntent,
  publicIntents,
  publicPage,
  redirectTo,
} from "#app/pages/route-kit/route.server.ts";
import { signOut } from "#app/platform/staff/sign-in.server.ts";

/** A link must not be able to sign anybody out. */
export const loader = publicPage(() => redirectTo("/"));

export const action = publicIntents({
  signOut: publicIntent(z.object({}), async (context) =>
    redirectTo("/sign-in", await signOut(context)),
  ),
});
