import { type Connection, onConnections, postRequest } from "../connection.ts";
import { percentile } from "../statistics.ts";

export const CONNECTIONS = 32;

export interface Probe {
  account: string;
  /** Left out where the answer is changing. */
  mayExport?: boolean;
}

export interface Round {
  answered: number;
  wrong: number;
  perSecond: number;
  p99: number;
}

export const checkRequest = (key: string, account: string): string =>
  postRequest(
    "/api/v1/check",
    `Authorization: Bearer ${key}`,
    JSON.stringify({ account, feature: "export", gate: "reports/export" }),
  );

export async function isAllowed(connection: Connection, request: string): Promise<boolean> {
  const { status, body } = await connection.send(request);
  if (status !== 200) throw new Error(`A check was answered ${status}: ${body}`);
  return body.includes('"allowed":true');
}

/** Asks about random probes, as fast as they are answered, until `end` is signalled. */
export async function checkUnderLoad(
  { url, key }: { url: string; key: string },
  probes: Probe[],
  end: AbortSignal,
): Promise<Round> {
  const requests = probes.map(({ account }) => checkRequest(key, account));
  const latencies: number[] = [];
  let wrong = 0;

  const startedAt = performance.now();
  await onConnections(url, CONNECTIONS, async (connection) => {
    while (!end.aborted) {
      const index = Math.floor(Math.random() * probes.length);
      const sentAt = performance.now();
      const allowed = await isAllowed(connection, requests[index] ?? "");

      latencies.push(performance.now() - sentAt);
      if (probes[index]?.mayExport === !allowed) wrong += 1;
    }
  });
  const seconds = (performance.now() - startedAt) / 1000;

  const answered = latencies.length;
  return { answered, wrong, perSecond: answered / seconds, p99: percentile(latencies, 99) };
}
