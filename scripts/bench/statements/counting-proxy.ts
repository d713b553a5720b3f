import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import type { Rig } from "#scripts/bench/rig.ts";

/** The first byte of Postgres's Query and Execute messages, each of which runs one statement. */
const RUNS_A_STATEMENT = ["Q", "E"];

export interface CountingProxy {
  url: string;
  statements: number;
}

/** Stands in front of a database on loopback, and counts the statements sent to it on the wire. */
export async function countStatements(rig: Rig, databaseUrl: string): Promise<CountingProxy> {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const proxy = { url: "", statements: 0 };

  const server = createServer((client) => {
    const database = connect(target);
    client.pipe(database).pipe(client);
    client.on("error", () => database.destroy());
    database.on("error", () => client.destroy());

    let unread = Buffer.alloc(0);
    // The start-up message alone has no type before its length.
    let typeBytes = 0;
    client.on("data", (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= typeBytes + 4) {
        const size = typeBytes + unread.readInt32BE(typeBytes);
        if (unread.length < size) break;

        if (RUNS_A_STATEMENT.includes(unread.toString("latin1", 0, typeBytes)))
          proxy.statements += 1;
        unread = unread.subarray(size);
        typeBytes = 1;
      }
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  rig.onEnd(() => server.close());

  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  proxy.url = url.href;
  return proxy;
}
