import { matchRoutes } from "@remix-run/react";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addStaff } from "#app/platform/staff/add-staff.server.ts";
import { builtConsole } from "#app/server/console.ts";
import { openPage } from "./browser.ts";
import { sharedBrowser } from "./shared-browser.ts";

export const PASSWORD = "a password for tests";

/** A browser without the browser: it keeps cookies, and follows no redirect. */
export function visitor(app, cookies = new Map()) {
  async function request(path, { headers = {}, ...init } = {}) {
    const cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(new URL(path, app.url), {
      redirect: "manual",
      headers: { origin: app.inspector.settings.PUBLIC_URL, cookie, ...headers },
      ...init,
    });

    for (const header of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(header);
      if (value) cookies.set(name, value);
      else cookies.delete(name);
    }

    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("application/json");
    return {
      status: response.status,
      headers: response.headers,
      location: response.headers.get("location") ?? response.headers.get("x-remix-redirect"),
      text,
      body: isJson && text ? JSON.parse(text) : undefined,
    };
  }

  async function dataPath(path) {
    const url = new URL(path, app.url);
    const { id, index } = await routeAt(url.pathname);
    url.searchParams.set("_data", id);
    if (index) url.searchParams.set("index", "");
    return url.href;
  }

  return {
    cookies,
    request,
    /** The whole page, or a download, in `text`. */
    get: (path) => request(path),
    /** The data of the page's own loader, in `body`. */
    load: async (path) => request(await dataPath(path)),
    /** Posts a form, with the `ActionResult` in `body`. An array repeats; a `File` is uploaded. */
    submit: async (path, intent, fields = {}, headers = {}) =>
      request(await dataPath(path), { method: "POST", headers, body: form({ intent, ...fields }) }),
  };
}

function form(fields) {
  const entries = Object.entries(fields).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, value]),
  );
  const body = entries.some(([, value]) => value instanceof Blob)
    ? new FormData()
    : new URLSearchParams();

  for (const [name, value] of entries) body.append(name, value);
  return body;
}

async function routeAt(pathname) {
  const routes = Object.values((await builtConsole()).routes);
  const childrenOf = (parentId) =>
    routes
      .filter((route) => route.parentId === parentId)
      .map(({ id, path, index }) => ({ id, path, index, children: childrenOf(id) }));

  return matchRoutes(childrenOf(undefined), pathname).at(-1).route;
}

/** A member of staff, signed in through the real form. Give an `email` for a second of one role. */
export async function signedIn(app, role, { email = `${role}@example.com` } = {}) {
  await addStaff(app.inspector, COMMAND_LINE, { email, role, password: PASSWORD });

  const person = visitor(app);
  const answer = await signIn(person, email);
  if (!answer.location) throw new Error(`Could not sign in as ${email}: ${answer.text}`);
  return { ...person, email };
}

export const signIn = (person, email, password = PASSWORD, more = {}) =>
  person.submit("/sign-in", "password", { email, password, ...more });

export const isSignedIn = async (person) => (await person.get("/security")).status === 200;

/** A page in a real browser, with nobody signed in. `goto` takes paths. Options are `openPage`'s. */
export async function signedOutPage(app, options = {}) {
  return openPage(await sharedBrowser(), { baseURL: app.url, ...options });
}

/** The same, signed in. It starts blank: `await page.goto("/audit")`. */
export async function consolePage(app, role, { email, ...options } = {}) {
  const [page, { cookies }] = await Promise.all([
    signedOutPage(app, options),
    signedIn(app, role, { email }),
  ]);
  await page
    .context()
    .addCookies([...cookies].map(([name, value]) => ({ name, value, url: app.url })));
  return page;
}
