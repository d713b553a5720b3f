import { Registry } from "prom-client";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ENDPOINTS } from "#app/api/endpoints.ts";
import { PERMISSIONS } from "#app/platform/staff/permissions.ts";
import { builtConsole } from "#app/server/console.ts";
import { createHttpApp } from "#app/server/http-app.ts";
import { startApp } from "#test/support/app.ts";
import { signedIn, visitor } from "#test/support/console.ts";

/** Written by hand, so that widening a permission takes a change here too. */
const WHO_MAY = {
  view: "viewer support engineer admin",
  check: "viewer support engineer admin app",
  readAccount: "viewer support engineer admin app",
  syncAccount: "support engineer admin app",
  editAccount: "support engineer admin app",
  reportDecisions: "engineer admin app",
  writeNotes: "support engineer admin",
  override: "support admin",
  approveOverrides: "admin",
  scan: "support engineer admin",
  triageFindings: "support engineer admin",
  repair: "support engineer admin",
  replay: "engineer admin",
  cancelRuns: "support engineer admin",
  configure: "engineer admin",
  editCatalog: "admin",
  eraseAccount: "admin",
  manageStaff: "admin",
};

const PUBLIC_IN_CONSOLE = [
  "GET /api/auth/callback/oidc",
  "GET /first-admin",
  "GET /set-password",
  "GET /sign-in",
  "GET /sign-in/sso",
  "GET /sign-out",
  "POST /first-admin create",
  "POST /set-password set",
  "POST /sign-in password",
  "POST /sign-in/code code",
  "POST /sign-out signOut",
];

/** Routes of the server that `endpoint` does not declare, and what each asks for. */
const UNDECLARED = {
  "POST /api/v1/check": "check",
  "POST /ofrep/v1/evaluate/flags": "check",
  "POST /ofrep/v1/evaluate/flags/:key": "check",
  "POST /webhooks/stripe": "public",
  "GET /api/v1/openapi.json": "public",
  "GET /healthz": "public",
  "GET /readyz": "public",
  "GET /metrics": "public",
};

/** Middleware, static files, the API's 404, and the hand-over to the console. */
const CATCH_ALLS = ["ALL /*", "GET /*", "GET /assets/*", "ALL /api/v1/*"];

const STAFF = ["viewer", "support", "engineer", "admin"];
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

const may = (role, permission) => WHO_MAY[permission].split(" ").includes(role);
const filledIn = (path) => path.replace(/:\w+(\{.*\})?\??|\*/g, "1");

const cleanups = [];
const people = {};
let app: Awaited<ReturnType<typeof startApp>>;

beforeAll(async () => {
  app = await startApp({ onEnd: (cleanup) => cleanups.unshift(cleanup) });
  for (const role of STAFF) people[role] = await signedIn(app, role);
});

afterAll(async () => {
  for (const cleanup of cleanups) await cleanup();
});

/** Every loader and intent in the build. One not made by `page` or `intent` has no `access`. */
async function consoleRoutes() {
  const { routes } = await builtConsole();
  const segments = (route) => (route ? [...segments(routes[route.parentId]), route.path] : []);

  // A layout has no address of its own, and is reached at a child's.
  const reachable = (route) =>
    route.path || route.index
      ? route
      : Object.values(routes).find(({ parentId }) => parentId === route.id);

  return Object.values(routes).flatMap((route) => {
    const { loader, action } = route.module;
    const path = `/${segments(reachable(route)).filter(Boolean).join("/")}`;
    const url = `${filledIn(path)}?_data=${encodeURIComponent(route.id)}${route.index ? "&index" : ""}`;

    const intents = Object.entries(action ? (action.intents ?? { undeclared: {} }) : {});
    return [
      ...(loader ? [{ name: `GET ${path}`, url, method: "GET", access: loader.access }] : []),
      ...intents.map(([intent, { access }]) => {
        const body = new URLSearchParams({ intent });
        return { name: `POST ${path} ${intent}`, url, method: "POST", body, access };
      }),
    ];
  });
}

function serverRoutes() {
  const declared = ENDPOINTS.map(({ method, path, permission }) => [
    `${method} ${path}`,
    permission,
  ]);
  const known = { ...UNDECLARED, ...Object.fromEntries(declared) };

  // The running server has already taken the metrics' names.
  return createHttpApp({ ...app.inspector, metrics: new Registry() }, builtConsole)
    .routes.map(({ method, path }) => ({ name: `${method} ${path}`, method, url: filledIn(path) }))
    .filter(({ name }) => !CATCH_ALLS.includes(name))
    .map((route) => ({ ...route, access: known[route.name] }));
}

const guarded = (routes) => routes.filter(({ access }) => access in WHO_MAY);

/** Requests carry no input, so getting as far as a 400 or a 404 counts as being let in. */
function verdict({ status, location }) {
  if (status === 401 || location?.startsWith("/sign-in")) return "asked who they are";
  if (status === 403) return "forbidden";
  return status === 500 ? "crashed" : "let in";
}

async function expectVerdicts(routes, send, expected) {
  const found = {};
  for (const route of routes) found[`${route.name} ${route.url}`] = verdict(await send(route));

  expect(routes.length).toBeGreaterThan(0);
  expect(found).toEqual(
    Object.fromEntries(routes.map((route) => [`${route.name} ${route.url}`, expected(route)])),
  );
}

const sentBy =
  (person, headers = {}) =>
  ({ url, method, body }) =>
    person.request(url, { method, body, headers });

const withKey = async (role) =>
  sentBy(visitor(app), { authorization: `Bearer ${await app.keyFor(role)}` });

const byRole = (role) => (route) => (may(role, route.access) ? "let in" : "forbidden");
const unknown = () => "asked who they are";

test("the table of permissions is the one written here", () => {
  const actual = Object.entries(PERMISSIONS).map(([name, { roles }]) => [name, roles.join(" ")]);

  expect(Object.fromEntries(actual)).toEqual(WHO_MAY);
});

test("every route declares a permission or is listed as public", async () => {
  const pages = await consoleRoutes();
  const named = (routes) => routes.map(({ name }) => name).sort();

  expect(named([...pages, ...serverRoutes()].filter(({ access }) => !access))).toEqual([]);
  expect(named(pages.filter(({ access }) => access === "public"))).toEqual(PUBLIC_IN_CONSOLE);
});

test("removing a link takes the same permission as making one", async () => {
  const routes = [...(await consoleRoutes()), ...serverRoutes()];
  const removals = routes.filter(({ name }) => /unlink$|\/customers\//i.test(name));

  expect(removals.map(({ name, access }) => [name, access])).toEqual([
    ["POST /accounts/:id previewUnlink", "editAccount"],
    ["POST /accounts/:id unlink", "editAccount"],
    ["DELETE /api/v1/accounts/:id/customers/:customer", "editAccount"],
  ]);
});

test.each(STAFF)(
  "a signed-in %s reaches exactly the pages and actions of that role",
  async (role) => {
    await expectVerdicts(guarded(await consoleRoutes()), sentBy(people[role]), byRole(role));
  },
);

test.each([...STAFF, "app"])(
  "a key for %s reaches exactly the endpoints of that role",
  async (role) => {
    await expectVerdicts(guarded(serverRoutes()), await withKey(role), byRole(role));
  },
);

test("a signed-out visitor reaches nothing that is not public", async () => {
  const routes = guarded([...(await consoleRoutes()), ...serverRoutes()]);

  await expectVerdicts(routes, sentBy(visitor(app)), unknown);
});

test("a key opens no page, and a cookie opens no endpoint", async () => {
  await expectVerdicts(guarded(await consoleRoutes()), await withKey("admin"), unknown);
  await expectVerdicts(guarded(serverRoutes()), sentBy(people.admin), unknown);
});

test("no action runs for another site, not even with an admin's cookie", async () => {
  const actions = (await consoleRoutes()).filter(({ method }) => method === "POST");
  const fromElsewhere = sentBy(people.admin, { origin: "https://elsewhere.example.com" });

  await expectVerdicts(actions, fromElsewhere, () => "forbidden");
});

test("a method that a route does not declare does nothing, even for an admin", async () => {
  const [pages, endpoints] = [await consoleRoutes(), serverRoutes()];
  const declared = new Set([...pages, ...endpoints].map(({ method, url }) => `${method} ${url}`));
  const send = sentBy(people.admin, { authorization: `Bearer ${await app.keyFor("admin")}` });
  const answered = [];

  for (const url of new Set([...pages, ...endpoints].map((route) => route.url))) {
    for (const method of METHODS.filter((method) => !declared.has(`${method} ${url}`))) {
      const { status } = await send({ url, method });
      if (![400, 404, 405].includes(status)) answered.push(`${method} ${url}: ${status}`);
    }
  }

  expect(answered).toEqual([]);
});
