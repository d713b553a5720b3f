import { randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import { z } from "zod";
import { installation } from "#db/schema/runtime.ts";
import type { Inspector } from "./inspector.ts";

interface SharedValue<T> {
  read(inspector: Inspector): Promise<T | undefined>;
  write(inspector: Inspector, value: T): Promise<void>;
  /** Stores `value` unless one is there already, and returns whichever stands. */
  initialise(inspector: Inspector, value: T): Promise<T>;
}

/** One small JSON value, kept in the database for every replica to see. */
export function sharedValue<T>(key: string, schema: z.ZodType<T>): SharedValue<T> {
  // Wrapped, because the driver would hand a bare JSON string back to be parsed a second time.
  const stored = z.object({ is: schema });

  const read = async ({ db }: Inspector): Promise<T | undefined> => {
    const [row] = await db.select().from(installation).where(eq(installation.key, key));
    return row && stored.parse(row.value).is;
  };

  return {
    read,

    async write({ db }, is) {
      await db
        .insert(installation)
        .values({ key, value: { is } })
        .onConflictDoUpdate({ target: installation.key, set: { value: { is } } });
    },

    async initialise(inspector, is) {
      await inspector.db.insert(installation).values({ key, value: { is } }).onConflictDoNothing();
      return (await read(inspector)) ?? is;
    },
  };
}

/** A secret made on first use and the same on every replica from then on. */
export function generatedSecret(inspector: Inspector, name: string): Promise<string> {
  const secret = sharedValue(`secret.${name}`, z.string());
  return secret.initialise(inspector, randomBytes(32).toString("base64"));
}
