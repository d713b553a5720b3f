import { Command, Option } from "commander";
import { firstAdminLink } from "#app/platform/staff/first-admin.server.ts";
import { type ServeOptions, serve } from "#app/server/serve.ts";
import { readSettings, untilStopped } from "./command-context.ts";

export const serveCommand = (): Command =>
  new Command("serve")
    .description("migrate, then serve the console and the API and run jobs")
    .addOption(new Option("--only <part>", "run one part alone").choices(["web", "worker"]))
    .action(({ only }: ServeOptions) => runServer({ only }));

/** With `isSettingUp`, it starts before Stripe has an endpoint, whose secret only then exists. */
export async function runServer(options: ServeOptions & { isSettingUp?: boolean }): Promise<void> {
  const settings = readSettings();
  if (!settings.STRIPE_SECRET_KEY) {
    throw new Error("STRIPE_SECRET_KEY is not set. To look around without Stripe, run `demo`.");
  }
  if (settings.STRIPE_WEBHOOK_SECRET.length === 0 && options.only !== "worker") {
    const lack = "STRIPE_WEBHOOK_SECRET is not set. It is the endpoint's secret, `whsec_…`.";
    if (!options.isSettingUp) throw new Error(`${lack} To begin without it, run \`start\`.`);
    console.error(`${lack} Until it is, every delivery is rejected.`);
  }

  const stopped = untilStopped();
  const { inspector, url, stop } = await serve(settings, options);
  inspector.log.info({ url, mode: inspector.mode }, "Serving");

  // On standard output, away from the log, which is often sent elsewhere.
  const link = options.only === "worker" ? null : await firstAdminLink(inspector);
  if (link)
    console.log(`Nobody can sign in yet. Make the first admin within 24 hours at:\n${link}`);

  await stopped;
  inspector.log.info("Stopping");
  await stop();
}
