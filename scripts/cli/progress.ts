import { SECOND } from "#app/platform/lib/instants.ts";

/** In a log, a step that only counts on is repeated this often. */
const REPEAT_EVERY = 10 * SECOND;

export interface ProgressLine {
  /** What comes before a colon names the step, and what follows may change often. */
  show(text: string): void;
  end(): void;
}

type Stream = Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">;

/** One line that is redrawn on a terminal, and a line for each step anywhere else. */
export function startProgress(stream: Stream = process.stderr): ProgressLine {
  const startedAt = performance.now();
  const isLive = stream.isTTY && !process.env.CI && process.env.TERM !== "dumb";
  let [current, printedAt, hasEnded] = ["", 0, false];

  function print(): void {
    printedAt = performance.now();
    const seconds = Math.floor((printedAt - startedAt) / SECOND);
    const line = `${String(seconds).padStart(3)}s  ${current}`;
    // A line that wraps could not be redrawn.
    stream.write(isLive ? `\r\x1b[K${line.slice(0, (stream.columns || 80) - 1)}` : `${line}\n`);
  }

  const clock = setInterval(() => {
    if (isLive || performance.now() - printedAt >= REPEAT_EVERY) print();
  }, SECOND / 4).unref();

  return {
    show(text) {
      const before = current;
      current = text.replace(/\p{Cc}/gu, " ");
      if (!hasEnded && current.split(":")[0] !== before.split(":")[0]) print();
    },

    end() {
      hasEnded = true;
      clearInterval(clock);
      if (isLive) stream.write("\r\x1b[K");
    },
  };
}
