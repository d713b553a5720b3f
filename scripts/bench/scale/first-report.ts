import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { z } from "zod";
import { SECOND } from "#app/platform/lib/instants.ts";
import { packagePath } from "#db/package-path.ts";
import type { Benchmark } from "#scripts/bench/benchmark.ts";
import { count } from "#scripts/bench/report.ts";
import { startStripe, stripeSettings } from "#scripts/bench/stripe.ts";
import { CYCLE, foundCompany } from "./company.ts";
import { sizesOf } from "./sizes.ts";

const MAX_SECONDS = 60;

const EXIT_WITH_FINDINGS = 2;

const printed = z.object({ findings: z.array(z.object({ kind: z.string() })) });

export const firstReportBenchmark: Benchmark = {
  name: "report",
  title: "the `report` command, from two settings to its page",

  async run(rig) {
    const accounts = sizesOf(rig).small;
    const stripe = await startStripe(rig);
    const { PRODUCT_DATABASE_URL } = await foundCompany(rig, stripe, {
      accounts,
      withEvents: false,
    });
    const env = {
      NODE_ENV: "production" as const,
      ...stripeSettings(stripe),
      STRIPE_READS_PER_SECOND: "100000",
      PRODUCT_DATABASE_URL,
      INSPECTOR_CONFIG: "none.yaml",
    };
    const profiles = process.env.BENCH_PROFILES;
    const profiling = profiles ? ["--cpu-prof", `--cpu-prof-dir=${profiles}`] : [];

    const startedAt = performance.now();
    const child = spawn(
      process.execPath,
      [...profiling, packagePath("scripts/bin.js"), "report", "--json"],
      { cwd: rig.folder, env, stdio: ["ignore", "pipe", "inherit"] },
    );
    rig.onEnd(() => child.kill());
    const [output, [code]] = await Promise.all([text(child.stdout), once(child, "close")]);
    const seconds = (performance.now() - startedAt) / SECOND;

    if (code !== EXIT_WITH_FINDINGS) throw new Error(`\`report\` exited with ${code}.`);
    const { findings } = printed.parse(JSON.parse(output));
    const locked = findings.filter(({ kind }) => kind === "paid_but_locked").length;
    if (locked !== accounts / CYCLE) {
      throw new Error(`It found ${locked} locked payers, and there are ${accounts / CYCLE}.`);
    }

    const kilobytes = statSync(join(rig.folder, "drift-report.html")).size / 1024;
    return [
      {
        what: `Report of ${count(accounts)} accounts`,
        measured: `${seconds.toFixed(1)} s`,
        target: { text: `under ${MAX_SECONDS} s`, isMet: seconds < MAX_SECONDS },
      },
      { what: "Reads of Stripe", measured: count(stripe.reads.count()) },
      {
        what: `The page, with ${count(findings.length)} findings`,
        measured: `${count(kilobytes)} kB`,
      },
    ];
  },
};
