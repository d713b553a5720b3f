import { once } from "node:events";
import { connect } from "node:net";
import { MINUTE } from "#app/platform/lib/instants.ts";

export interface Reply {
  status: number;
  body: string;
}

/** A kept-alive connection that carries one request at a time. */
export interface Connection {
  send(request: string): Promise<Reply>;
}

export function postRequest(path: string, header: string, body: string): string {
  const length = `Content-Length: ${Buffer.byteLength(body)}`;
  return `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n${header}\r\n${length}\r\n\r\n${body}`;
}

/**
 * Runs `work` on each of so many connections. They are raw sockets, since Node's own clients cost
 * more than the servers being measured, with which they share the machine.
 */
export async function onConnections(
  url: string,
  howMany: number,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const port = Number(new URL(url).port);
  await Promise.all(Array.from({ length: howMany }, () => onConnection(port, work)));
}

async function onConnection(
  port: number,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  let received = "";
  let waiting: { resolve(reply: Reply): void; reject(error: Error): void } | undefined;

  const buffer = Buffer.alloc(64 * 1024);
  const callback = (length: number): boolean => {
    // One character a byte, so that lengths agree with Content-Length.
    received += buffer.toString("latin1", 0, length);
    const reply = wholeReply(received);
    if (reply) {
      received = "";
      waiting?.resolve(reply);
    }
    return true;
  };

  const socket = connect({ host: "127.0.0.1", port, noDelay: true, onread: { buffer, callback } });
  socket.setTimeout(MINUTE, () => socket.destroy(new Error("The server did not answer.")));
  socket.on("error", (error) => waiting?.reject(error));
  socket.on("close", () => waiting?.reject(new Error("The server closed the connection.")));

  try {
    await once(socket, "connect");
    await work({
      send: (request) =>
        new Promise((resolve, reject) => {
          waiting = { resolve, reject };
          socket.write(request);
        }),
    });
  } finally {
    socket.destroy();
  }
}

function wholeReply(text: string): Reply | undefined {
  const headEnd = text.indexOf("\r\n\r\n");
  if (headEnd === -1) return undefined;

  const body = text.slice(headEnd + 4);
  const length = Number(/\r\ncontent-length: (\d+)/i.exec(text)?.[1] ?? 0);
  return body.length < length ? undefined : { status: Number(text.slice(9, 12)), body };
}
