import { spawn } from "node:child_process";
import { once } from "node:events";

/** Enough to find Node, so that no setting of the person who runs the tests reaches the command. */
export const BARE_ENVIRONMENT = { PATH: process.env.PATH, HOME: process.env.HOME };

const GIVE_UP_AFTER = 15 * 60_000;

/** Starts a command that runs until it is stopped. */
export function startCommand(command, args, { cwd, env = {} }) {
  const child = spawn(command, args, {
    cwd,
    env: { ...BARE_ENVIRONMENT, ...env },
    timeout: GIVE_UP_AFTER,
  });
  const exited = once(child, "exit");

  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      output += chunk;
      child.emit("output");
    });
  }

  return {
    /** The first group of `pattern`, once the command has printed it. */
    async printed(pattern) {
      while (!pattern.test(output)) {
        const hasEnded = await Promise.race([
          once(child, "output").then(() => false),
          exited.then(() => true),
        ]);
        if (hasEnded) throw new Error(`It ended without printing ${pattern}:\n${output}`);
      }
      // A command that is told to stop while it starts may still print that it has started.
      if (child.killed) throw new Error(`It took too long to print ${pattern}:\n${output}`);

      return pattern.exec(output)[1];
    },

    /** Sends SIGTERM, and returns the exit code. */
    async stop() {
      child.kill("SIGTERM");
      return (await exited)[0];
    },
  };
}
