import { eq, sql } from "drizzle-orm";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { apiKeys } from "#db/schema/keys.ts";

/** Notes that a key was used: at most once a minute in each process, and with nobody waiting. */
export const keyUsage = resource("staff.key-usage", ({ db, log, now }, onClose) => {
  const noted = new Map<string, { at: number; written: Promise<unknown> }>();
  onClose(() => Promise.all([...noted.values()].map(({ written }) => written)));

  return (keyId: string): void => {
    const at = now();
    if (at.getTime() - (noted.get(keyId)?.at ?? 0) < MINUTE) return;

    const written = db
      .update(apiKeys)
      .set({ lastUsedAt: sql`greatest(${apiKeys.lastUsedAt}, ${at.toISOString()}::timestamptz)` })
      .where(eq(apiKeys.id, keyId))
      .catch((error: unknown) => log.warn({ err: error }, "Could not note a key's use"));
    noted.set(keyId, { at: at.getTime(), written });
  };
});
