import type { Tone } from "#app/platform/ui/tone.ts";

/** How a value is put to someone who knows neither Stripe's terms nor ours. */
export interface Wording {
  label: string;
  tone: Tone;
  description: string;
}
