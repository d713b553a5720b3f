import { onConnections } from "../connection.ts";
import type { Product } from "../product.ts";
import { checkRequest, checkUnderLoad, isAllowed } from "./load.ts";

export const CHANGES = 100;

/**
 * Blocks and unblocks a paying account through another replica, while every connection asks about
 * it. The first check after each change is acknowledged must show that change.
 */
export async function countStaleAnswers(
  server: { url: string; key: string },
  replica: Product,
  account: string,
): Promise<{ stale: number; answered: number }> {
  const headers = { Authorization: `Bearer ${await replica.createKey("admin")}` };
  const change = async (method: string, path: string, terms = {}): Promise<{ id: string }> => {
    const body = JSON.stringify({ ...terms, reason: "Benchmark of freshness" });
    const response = await fetch(`${replica.url}/api/v1${path}`, { method, headers, body });
    if (!response.ok) throw new Error(`An override was refused: ${await response.text()}`);
    return response.json();
  };

  const request = checkRequest(server.key, account);
  const end = new AbortController();
  let stale = 0;

  const changing = onConnections(server.url, 1, async (connection) => {
    for (let made = 0; made < CHANGES; made += 2) {
      const { id } = await change("POST", "/overrides", { account, block: "export", hours: 1 });
      if (await isAllowed(connection, request)) stale += 1;

      await change("DELETE", `/overrides/${id}`);
      if (!(await isAllowed(connection, request))) stale += 1;
    }
  }).finally(() => end.abort());

  const [load] = await Promise.all([checkUnderLoad(server, [{ account }], end.signal), changing]);
  return { stale, answered: load.answered + CHANGES };
}
