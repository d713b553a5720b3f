import { lt, sql } from "drizzle-orm";
import { z } from "zod";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Module } from "#app/platform/runtime/module.ts";
import { oneTimeLinks, signInChallenges, staffSessions, throttles } from "#db/schema/staff.ts";

export const sweepSignIns = defineJob({
  name: "staff.sweep",
  payload: z.object({}),
  priority: "background",
  schedule: "17 * * * *",

  async run({ db, now }) {
    await db.delete(throttles).where(lt(throttles.resetsAt, now()));
    await db.delete(oneTimeLinks).where(lt(oneTimeLinks.expiresAt, now()));

    // better-auth dates these by the machine's clock, not the installation's.
    await db.delete(staffSessions).where(lt(staffSessions.expiresAt, sql`now()`));
    await db.delete(signInChallenges).where(lt(signInChallenges.expiresAt, sql`now()`));
  },
});

export const staffModule: Module = { jobs: [sweepSignIns] };
