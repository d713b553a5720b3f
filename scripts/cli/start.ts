import { Command } from "commander";
import type { ServeOptions } from "#app/server/serve.ts";
import { readSettings } from "./command-context.ts";
import { runDemo } from "./demo.ts";
import { runServer } from "./serve.ts";

export const startCommand = (): Command =>
  new Command("start")
    .description("run `serve` if STRIPE_SECRET_KEY is set, and `demo` if not")
    .action(() => start());

export const start = (options: Pick<ServeOptions, "development"> = {}): Promise<void> =>
  readSettings().STRIPE_SECRET_KEY
    ? runServer({ ...options, isSettingUp: true })
    : runDemo(options);
