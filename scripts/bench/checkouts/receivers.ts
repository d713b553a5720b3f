import { execSync } from "node:child_process";
import { packagePath } from "#db/package-path.ts";
import type { Simulator } from "#scripts/simulator/simulator.ts";
import { startProduct } from "../product.ts";
import type { Rig } from "../rig.ts";
import { startServerProcess, typeScript } from "../server-process.ts";
import { stripeSettings } from "../stripe.ts";

export interface Sale {
  account: string;
  subscriptionId: string;
}

/** A server that takes Stripe's webhooks. */
export interface Receiver {
  url: string;
  /** Whether any event that it acknowledged is still to be acted on. */
  isBusy(): Promise<boolean>;
  /** How many of these sales its tables show as paid for. */
  countGranted(sales: Sale[]): Promise<number>;
}

export async function startInspector(rig: Rig, stripe: Simulator): Promise<Receiver> {
  const { url, database, settle } = await startProduct(rig, stripe);
  const { sql } = database;
  await settle();

  return {
    url,

    async isBusy() {
      const waiting = await sql`
        select from inspector.events where status in ('pending', 'failed') limit 1`;
      return waiting.length > 0;
    },

    async countGranted(sales) {
      const granted = await sql`
        select from unnest(${sales.map(({ account }) => account)}::text[]) as account
        where inspector.allowed(account, 'export')`;
      return granted.length;
    },
  };
}

export async function startPeer(rig: Rig, stripe: Simulator): Promise<Receiver> {
  rig.progress("Installing the peer in scripts/bench/peer");
  execSync("npm install --no-package-lock --ignore-scripts --prefer-offline --loglevel=error", {
    cwd: packagePath("scripts/bench/peer"),
    stdio: ["ignore", "ignore", "inherit"],
  });

  const { url: DATABASE_URL, sql } = await rig.createDatabase();
  // One of its migrations hands a function to this role.
  await sql`create role postgres`;

  const { url } = await startServerProcess(
    rig,
    typeScript("scripts/bench/checkouts/peer-server.ts"),
    { DATABASE_URL, ...stripeSettings(stripe) },
  );

  return {
    url,
    // It finishes with each event before it answers.
    isBusy: async () => false,

    async countGranted(sales) {
      const granted = await sql`
        select from stripe.subscriptions
        where id = any(${sales.map(({ subscriptionId }) => subscriptionId)}::text[])
          and status = 'active'`;
      return granted.length;
    },
  };
}
