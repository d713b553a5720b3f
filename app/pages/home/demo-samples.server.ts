import { z } from "zod";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";

const sample = z.object({ accountId: z.string(), title: z.string() });

export type DemoSample = z.output<typeof sample>;

/** The demo's named samples. The demo writes them here, and Home lists them. */
export const demoSamples = sharedValue("demo.samples", z.array(sample));
