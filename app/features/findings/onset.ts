import type { IsoTime } from "#app/platform/lib/instants.ts";

/** What is known of how a finding began. With no `at`, it may be of any age. */
export interface Onset {
  at?: IsoTime;
  /** When the account was last compared and had no such finding. */
  agreedAt?: IsoTime;
  /** The Stripe event that came between that comparison and the finding. */
  event?: {
    id: string;
    type: string;
    /** It brought the very change that the product lacks. Otherwise it only came just before. */
    isMissed: boolean;
    /** Stripe failed to deliver it to an endpoint other than ours. Absent until Stripe is asked. */
    isUndelivered?: boolean;
  };
  /** The price that the account pays, if there is just one. */
  price?: string;
}
