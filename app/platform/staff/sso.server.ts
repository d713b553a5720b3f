import { APIError } from "better-auth/api";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import { refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { addStaff } from "./add-staff.server.ts";
import {
  type AuthReply,
  callAuth,
  createAuth,
  type RequestContext,
  sharedAuth,
} from "./auth.server.ts";
import { findPerson, SSO_PROVIDER } from "./directory.server.ts";
import { changeRole } from "./manage-staff.server.ts";
import { completeSignIn, failSignIn } from "./sign-in.server.ts";
import {
  decideRole,
  type Identity,
  identityOf,
  SSO_REFUSALS,
  type SsoRefusal,
  ssoRefusal,
} from "./sso-policy.ts";

const METHOD = "single sign-on";
const PROVIDER_AS_ACTOR = { name: "sso", address: null };

// An instance of its own, which asks the provider about itself as it starts: a provider that is
// down must hold up neither passwords nor people who are already signed in.
const ssoAuth = sharedAuth("staff.sso-auth", (inspector) => {
  const { settings } = inspector;

  const provider = genericOAuth({
    config: [
      {
        providerId: SSO_PROVIDER,
        discoveryUrl: `${settings.OIDC_ISSUER}/.well-known/openid-configuration`,
        clientId: settings.OIDC_CLIENT_ID ?? "",
        clientSecret: settings.OIDC_CLIENT_SECRET,
        scopes: settings.OIDC_SCOPES,
        requireIdTokenVerification: true,
        disableSignUp: true,
        // Staff are known by their address, here as in the audit trail.
        accountSubject: ({ profile }) => identityOf(settings, profile)?.email ?? "",

        async mapProfileToUser(claims) {
          const identity = identityOf(settings, claims);
          const code = identity ? await admit(inspector, identity) : "unverified";
          if (code) throw new APIError("FORBIDDEN", { code, email: identity?.email });
          return { email: identity?.email, emailVerified: true };
        },
      },
    ],
  });
  return createAuth(inspector, [provider]);
});

/** Brings the person's record into line with the provider. Null if they may then sign in. */
async function admit(inspector: Inspector, identity: Identity): Promise<SsoRefusal | null> {
  const { email, name } = identity;
  const person = await findPerson(inspector, email);

  const decision = decideRole(inspector.settings, identity, person?.role);
  if ("problem" in decision) return decision.problem;
  if (person?.disabledAt) return "disabled";

  const { role } = decision;
  if (!person) {
    const added = await addStaff(inspector, PROVIDER_AS_ACTOR, { email, name, role });
    return added.ok ? null : "failed";
  }

  const changed = await changeRole(inspector, PROVIDER_AS_ACTOR, { email, role });
  return changed.ok ? null : "last_admin";
}

type SsoStep = { location: string; cookies: Headers } | { problem: SsoRefusal };

/** The provider's address, to which the browser goes next. */
export async function beginSso(context: RequestContext, returnPath: string): Promise<SsoStep> {
  const { inspector } = context;
  if (!inspector.settings.OIDC_ISSUER) return { problem: "failed" };

  const { body, cookies } = await callAuth(await ssoAuth(inspector), context, "/sign-in/social", {
    provider: SSO_PROVIDER,
    callbackURL: inspector.settings.PUBLIC_URL + returnPath,
  });
  return typeof body.url === "string" ? { location: body.url, cookies } : { problem: "failed" };
}

/** Takes the provider's answer, and returns the path that the person first asked for. */
export async function finishSso(context: RequestContext): Promise<SsoStep> {
  const { inspector, request } = context;
  if (!inspector.settings.OIDC_ISSUER) return { problem: "failed" };

  const path = `/callback/${SSO_PROVIDER}${new URL(request.url).search}`;
  const reply = await callAuth(await ssoAuth(inspector), context, path);

  if (!startsSession(reply)) {
    const problem = ssoRefusal.catch("failed").parse(reply.body.code);
    const attempt = { method: METHOD, email: reply.body.email };
    await failSignIn(context, attempt, refuse("forbidden", SSO_REFUSALS[problem]));
    return { problem };
  }

  const signIn = await completeSignIn(context, { method: METHOD }, reply);
  if (!signIn.ok) return { problem: "disabled" };

  const { pathname, search } = new URL(reply.location ?? "/", inspector.settings.PUBLIC_URL);
  return { location: pathname + search, cookies: reply.cookies };
}

const startsSession = ({ cookies }: AuthReply): boolean =>
  cookies.getSetCookie().some((cookie) => /^[^=]*session_token=[^;]/.test(cookie));
