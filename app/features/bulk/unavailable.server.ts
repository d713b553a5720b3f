import { whyNoWrites } from "#app/features/drift/repair/in-bulk.server.ts";
import { whyNoHandler } from "#app/features/webhooks/replay/prepare.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Unavailable } from "./run.ts";

export const unavailableActions = async (inspector: Inspector): Promise<Unavailable> => ({
  repair: await whyNoWrites(inspector),
  send: whyNoHandler(inspector),
});
