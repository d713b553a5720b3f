import { AccessDenied } from "#app/api/client/inspector-client.ts";
import type { Product } from "./product.ts";
import { exportProjects } from "./projects.ts";
import type { ExportJob } from "./tables.ts";

export interface ExportQueue {
  add(userId: string): Promise<void>;
  /** Resolves once no job is running. */
  idle(): Promise<void>;
}

/** A job asks when it runs, not when it is queued: access may have changed in between. */
export function exportQueue(product: Product): ExportQueue {
  const { sql } = product;
  let running = Promise.resolve();

  async function runQueued(): Promise<void> {
    const jobs = await sql<{ id: number; user_id: string }[]>`
      select id, user_id from export_jobs where status = 'queued' order by id`;

    for (const job of jobs) {
      const { status, outcome } = await runExport(product, job.user_id);
      await sql`update export_jobs set status = ${status}, outcome = ${outcome} where id = ${job.id}`;
    }
  }

  return {
    async add(userId) {
      await sql`insert into export_jobs (user_id) values (${userId})`;
      running = running.then(runQueued).catch(console.error);
    },
    idle: () => running,
  };
}

async function runExport(product: Product, userId: string): Promise<Omit<ExportJob, "id">> {
  try {
    const csv = await exportProjects(product, userId, "background-export");
    return { status: "done", outcome: `Exported ${Buffer.byteLength(csv)} bytes.` };
  } catch (error) {
    if (error instanceof AccessDenied) return { status: "skipped", outcome: error.message };
    throw error;
  }
}
