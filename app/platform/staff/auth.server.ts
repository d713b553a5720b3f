import type { Auth as BetterAuth, BetterAuthOptions } from "better-auth";
import { z } from "zod";
import { HOUR, SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { generatedSecret } from "#app/platform/runtime/shared-value.server.ts";
import * as tables from "#db/schema/staff.ts";
import { MAX_PASSWORD_LENGTH, SHORTEST_PASSWORD } from "./staff-input.ts";
import { countAttempt } from "./throttle.server.ts";

const SESSION_LENGTH = 12 * HOUR;
const PER_ADDRESS = { max: 20, window: 60 };

/** Set by us alone: left to itself, better-auth believes the visitor's `X-Forwarded-For`. */
const ADDRESS_HEADER = "x-client-address";

type Auth = Pick<BetterAuth, "handler" | "api">;

/** Given a transaction, whatever it changes commits with that transaction. */
export async function createAuth(
  inspector: Inspector,
  plugins: BetterAuthOptions["plugins"] = [],
): Promise<Auth> {
  // Loaded on first use, because it is slow to load and most commands sign nobody in.
  const [{ betterAuth }, { drizzleAdapter }, { twoFactor }] = await Promise.all([
    import("better-auth"),
    import("better-auth/adapters/drizzle"),
    import("better-auth/plugins/two-factor"),
  ]);

  const { db, settings, log } = inspector;
  const schema = {
    user: tables.staff,
    session: tables.staffSessions,
    account: tables.staffCredentials,
    verification: tables.signInChallenges,
    twoFactor: tables.staffAuthenticators,
  };

  return betterAuth<BetterAuthOptions>({
    appName: "Entitlement Inspector",
    baseURL: settings.PUBLIC_URL,
    secret: await generatedSecret(inspector, "auth"),
    database: drizzleAdapter(db, { provider: "pg", schema }),
    plugins: [twoFactor(), ...plugins],

    emailAndPassword: {
      enabled: true,
      disableSignUp: true,
      minPasswordLength: SHORTEST_PASSWORD,
      maxPasswordLength: MAX_PASSWORD_LENGTH,
    },
    session: { expiresIn: SESSION_LENGTH / SECOND, disableSessionRefresh: true },
    account: { encryptOAuthTokens: true },

    rateLimit: {
      enabled: true,
      customRules: { "/**": PER_ADDRESS },
      customStorage: {
        async consume(key, { max, window }) {
          const excess = await countAttempt(inspector, key, {
            attempts: max,
            per: window * SECOND,
          });
          return { allowed: excess === 0, retryAfter: window };
        },
      },
    },
    advanced: {
      cookiePrefix: "inspector",
      useSecureCookies: settings.PUBLIC_URL.startsWith("https:"),
      ipAddress: { ipAddressHeaders: [ADDRESS_HEADER] },
    },

    telemetry: { enabled: false },
    onAPIError: { errorURL: "/sign-in" },
    // Only the first argument is logged: the others can hold tokens and query parameters.
    logger: { level: "error", log: (_level, message) => log.warn({ message }, "Sign-in failed") },
  });
}

/** Keeps one instance for the process. A failure to make it, as in an outage, is not kept. */
export function sharedAuth(
  name: string,
  create: (inspector: Inspector) => Promise<Auth>,
): (inspector: Inspector) => Promise<Auth> {
  const holder = resource(name, (root) => {
    let auth: Auth | undefined;
    return async () => {
      auth ??= await create(root);
      return auth;
    };
  });
  return (inspector) => holder(inspector)();
}

export const passwordAuth = sharedAuth("staff.password-auth", createAuth);

/** A browser's request, before anything is known about who sent it. */
export interface RequestContext {
  inspector: Inspector;
  request: Request;
  address: string | null;
}

const replyBody = z
  .looseObject({
    code: z.string().optional(),
    email: z.string().optional(),
    user: z.object({ id: z.string() }).optional(),
  })
  .catch({});

export interface AuthReply {
  status: number;
  body: z.output<typeof replyBody>;
  location: string | null;
  /** `Set-Cookie` headers, to pass on to the browser. */
  cookies: Headers;
}

/**
 * Calls a better-auth route for a visitor. None is mounted for browsers to reach, and its handler
 * is used rather than `auth.api`, which skips the throttle.
 */
export async function callAuth(
  auth: Auth,
  { inspector, request, address }: RequestContext,
  path: string,
  body?: object,
): Promise<AuthReply> {
  const { PUBLIC_URL } = inspector.settings;
  const response = await auth.handler(
    new Request(`${PUBLIC_URL}/api/auth${path}`, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers: {
        "content-type": "application/json",
        origin: PUBLIC_URL,
        cookie: request.headers.get("cookie") ?? "",
        "user-agent": request.headers.get("user-agent") ?? "",
        [ADDRESS_HEADER]: address ?? "",
      },
    }),
  );
  if (response.status >= 500) throw new Error(`better-auth failed at ${path.split("?")[0]}.`);

  return {
    status: response.status,
    body: replyBody.parse(await response.json().catch(() => null)),
    location: response.headers.get("location"),
    cookies: new Headers(
      response.headers.getSetCookie().map((value): [string, string] => ["set-cookie", value]),
    ),
  };
}
