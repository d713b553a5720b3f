import { generateKeyPairSync } from "node:crypto";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { onTestFinished } from "vitest";
import { listen } from "#app/server/listen.ts";
import { startApp } from "#test/support/app.ts";

const CLIENT = { client_id: "inspector", client_secret: "a secret for tests" };

// The provider's own pages load a font from the internet.
const LOGIN_PAGE = `<!DOCTYPE html><link rel="icon" href="data:,">
  <form method="post"><input name="login" aria-label="Login"><button>Log in</button></form>`;

/** The app beside a real OpenID provider on loopback. `people` maps a login to its claims. */
export async function startAppWithProvider(people, env = {}) {
  const listener = await listen("127.0.0.1", 0);
  onTestFinished(listener.close);
  const issuer = `http://127.0.0.1:${listener.port}`;

  const app = await startApp({
    env: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: CLIENT.client_id,
      OIDC_CLIENT_SECRET: CLIENT.client_secret,
      ...env,
    },
  });

  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [`${app.url}/api/auth/callback/oidc`] }],
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    claims: { email: ["email", "email_verified"], profile: ["name", "groups"] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({ sub, email: `${sub}@example.com`, email_verified: true, ...people[sub] }),
    }),
  });

  async function logIn(request, response) {
    if (request.method === "GET")
      return response.setHeader("content-type", "text/html").end(LOGIN_PAGE);

    const accountId = new URLSearchParams(await text(request)).get("login");
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");

    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  const protocol = provider.callback();
  const open = () =>
    listener.answerWith((request, response) =>
      (request.url.startsWith("/interaction/") ? logIn : protocol)(request, response),
    );
  return { app, open };
}
