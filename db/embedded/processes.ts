import { existsSync, readFileSync } from "node:fs";

/** Whether the process lives and, where the system can tell, runs the program named. */
export function isAlive(pid: number, program = ""): boolean {
  if (!existsSync("/proc/self")) return acceptsSignals(pid);

  // In a container, a killed process may linger unreaped, and a restart hands its id to another.
  // Both accept signals; neither has the command line.
  try {
    const commandLine = readFileSync(`/proc/${pid}/cmdline`, "utf8");
    return commandLine !== "" && commandLine.includes(program);
  } catch {
    return false;
  }
}

function acceptsSignals(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}
