import { MAX_CONNECTIONS, TIMEOUTS } from "../driver.server.ts";

export interface Pooled {
  isUsable(): boolean;
  /** Ends it at once, which rolls back whatever it had begun. */
  destroy(): void;
}

export interface Pool<Connection> {
  /** The connection is destroyed as soon as `signal` is aborted. */
  use<T>(signal: AbortSignal, work: (connection: Connection) => Promise<T>): Promise<T>;
  close(): void;
}

export function createPool<Connection extends Pooled>(
  open: () => Promise<Connection>,
  size = MAX_CONNECTIONS,
): Pool<Connection> {
  const all = new Set<Connection>();
  const idle: { connection: Connection; timer: NodeJS.Timeout }[] = [];
  const waiting: (() => void)[] = [];
  let [inUse, isClosed] = [0, false];

  function discard(connection: Connection): void {
    if (all.delete(connection)) connection.destroy();
  }

  async function take(): Promise<Connection> {
    for (let next = idle.pop(); next; next = idle.pop()) {
      clearTimeout(next.timer);
      if (all.has(next.connection) && next.connection.isUsable()) return next.connection;
      discard(next.connection);
    }
    const connection = await open();
    all.add(connection);
    return connection;
  }

  async function lend<T>(
    signal: AbortSignal,
    work: (connection: Connection) => Promise<T>,
  ): Promise<T> {
    signal.throwIfAborted();
    const connection = await take();
    const { promise: aborted, stop } = whenAborted(signal);
    try {
      signal.throwIfAborted();
      if (isClosed) throw new Error("The connection has been closed.");
      return await Promise.race([work(connection), aborted]);
    } finally {
      stop();
      if (signal.aborted || isClosed) discard(connection);
      else idle.push({ connection, timer: setTimeout(discard, TIMEOUTS.idle, connection).unref() });
    }
  }

  return {
    async use(signal, work) {
      if (inUse < size) inUse += 1;
      else await new Promise<void>((resolve) => waiting.push(resolve));

      try {
        return await lend(signal, work);
      } finally {
        // The place passes straight to whoever has waited longest.
        const next = waiting.shift();
        if (next) next();
        else inUse -= 1;
      }
    },

    close() {
      isClosed = true;
      for (const connection of all) discard(connection);
    },
  };
}

function whenAborted(signal: AbortSignal): { promise: Promise<never>; stop(): void } {
  const listening = new AbortController();
  const promise = new Promise<never>((_, reject) =>
    signal.addEventListener("abort", () => reject(signal.reason), { signal: listening.signal }),
  );
  return { promise, stop: () => listening.abort() };
}
