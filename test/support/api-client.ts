import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { createApiKey } from "#app/platform/staff/api-keys.server.ts";

/** `api.get(path)` calls `/api/v1` with an admin key; `as("support").post(path, body)` with another. */
export function apiClient({ inspector, url }) {
  const keys = new Map();

  const keyFor = async (role) => {
    if (!keys.has(role))
      keys.set(role, createApiKey(inspector, COMMAND_LINE, { name: role, role }));
    return (await keys.get(role)).secret;
  };

  const as = (role) => {
    const send =
      (method) =>
      async (path, body, headers = {}) => {
        const response = await fetch(`${url}/api/v1${path}`, {
          method,
          headers: { Authorization: `Bearer ${await keyFor(role)}`, ...headers },
          body: body === undefined ? undefined : JSON.stringify(body),
        });
        return { status: response.status, body: await response.json() };
      };
    return { get: send("GET"), post: send("POST"), put: send("PUT"), delete: send("DELETE") };
  };

  return {
    keyFor,
    as,
    api: as("admin"),
    check: async (account, feature, more = {}) =>
      (await as("app").post("/check", { account, feature, ...more })).body,
  };
}
