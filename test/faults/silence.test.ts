import { once } from "node:events";
import { connect, createServer } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { createDatabase } from "#test/support/database.ts";

test.concurrent("a client that never finishes its headers is answered 408", async ({
  expect,
  onTestFinished: onEnd,
}) => {
  const { port } = new URL((await startApp({ worker: false, onEnd })).url);

  const socket = connect(Number(port), "127.0.0.1");
  socket.write("POST /api/v1/check HTTP/1.1\r\nHost: localhost\r\n");

  expect(await text(socket)).toMatch(/^HTTP\/1.1 408/);
});

test.concurrent("a database that falls silent gives 503s, and no request hangs", async ({
  expect,
  onTestFinished: onEnd,
}) => {
  const link = await startLink(await createDatabase({ onEnd }), onEnd);
  const env = { DATABASE_URL: link.url, DATABASE_TIMEOUT_SECONDS: "2" };
  const app = await startApp({ worker: false, env, onEnd });
  const ask = () => app.api.post("/check", { account: "acme", feature: "export" });
  const headers = { Authorization: `Bearer ${await app.keyFor("admin")}` };
  app.billing.createCustomer();

  link.freeze();
  const answers = await Promise.all([
    ask(),
    fetch(`${app.url}/ofrep/v1/evaluate/flags`, { method: "POST", headers }),
    app.stripe.webhooks.deliver(app.stripe.webhooks.take()[0]),
    fetch(`${app.url}/readyz`),
  ]).finally(link.thaw);

  expect(answers.map(({ status }) => status)).toEqual([503, 503, 503, 503]);
  await expect.poll(async () => (await ask()).status).toBe(200);
});

/** A way to the test's database that can stop carrying anything, with every connection left open. */
async function startLink(databaseUrl, onEnd) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const clients = new Set();
  let isFrozen = false;

  const server = createServer((client) => {
    const database = connect(target);
    for (const [from, to] of [
      [client, database],
      [database, client],
    ]) {
      from.on("data", (chunk) => to.write(chunk));
      from.on("close", () => to.destroy());
      from.on("error", () => to.destroy());
    }
    clients.add(client);
    if (isFrozen) client.pause();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onEnd(() => void server.close());
  url.port = server.address().port;

  const setFrozen = (value) => {
    isFrozen = value;
    for (const client of clients) client[value ? "pause" : "resume"]();
  };
  return { url: url.href, freeze: () => setFrozen(true), thaw: () => setFrozen(false) };
}
