import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const SIGNING_SECRET = `whsec_${Buffer.from("a sample key of thirty-two bytes").toString("base64")}`;

/** A webhook receiver on loopback. Set `status` and `headers` to change how it answers. */
export async function startReceiver() {
  const receiver = { url: "", status: 200, headers: {}, requests: [], bodies: [] };

  const server = createServer(async (request, response) => {
    const raw = await text(request);
    receiver.requests.push({ raw, headers: request.headers });
    receiver.bodies.push(JSON.parse(raw));
    response.writeHead(receiver.status, receiver.headers).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());

  receiver.url = `http://127.0.0.1:${server.address().port}/hooks/private-path`;
  return receiver;
}
