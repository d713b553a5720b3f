import { grantOverride } from "#app/features/overrides/grant.server.ts";
import type { GrantInput } from "#app/features/overrides/input.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { type Scene, settle } from "./scene.ts";

/** Grants each sample's override at its own time, and leaves one request waiting for approval. */
export async function stageOverrides(scene: Scene): Promise<void> {
  const { inspector, clock, samples } = scene;

  async function grant(role: "admin" | "support", input: GrantInput): Promise<void> {
    const actor = { name: `${role}@example.com`, role, personId: null, keyId: null, address: null };
    const granted = await grantOverride(inspector, actor, input);
    if (!granted.ok)
      throw new Error(`Sample override for ${input.account}: ${granted.error.message}`);
  }

  for (const { id, override } of samples) {
    if (!override) continue;
    const { startsAt, ...terms } = override;
    await clock.during(startsAt, async () => {
      await grant("admin", { ...terms, account: id });
      // So that it reaches the product's row at that time too.
      await settle(scene);
    });
  }

  await grant("support", {
    account: "trial-ended",
    plan: "pro",
    reason: "Their purchase order is with finance until next month.",
    expiresAt: later(inspector.now(), 30 * DAY),
  });
}
