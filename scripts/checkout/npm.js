// Everything in this folder is plain JavaScript, because it runs before any install.
import { spawnSync } from "node:child_process";

/** An outer npm hands its own flags down, such as those of a global install from git. */
const THIS_FOLDER = "--global=false --prefix=. --dry-run=false";

/** @type {(title: string, command: string) => void} */
export const runNpm = (title, command) => {
  console.error(`${title}…`);

  const { status } = spawnSync(`npm ${command} ${THIS_FOLDER}`, {
    shell: true,
    // Standard output is left to the command that follows.
    stdio: ["ignore", 2, 2],
    // Under any other value, Vite builds pages that React's production build cannot render.
    env: { ...process.env, NODE_ENV: "production" },
  });

  if (status !== 0) {
    console.error(`\`npm ${command}\` failed; its output is above.`);
    process.exit(status ?? 1);
  }
};
