export interface Rate {
  /** This many may come at once, and the bucket refills with as many in each `per`. */
  count: number;
  /** In milliseconds. */
  per: number;
}

export interface TokenBucket {
  /** Milliseconds until there is a token: 0 if there is one now. */
  wait(now: number): number;
  /** Takes a token if there is one, and returns `wait` as it was before. */
  take(now: number): number;
}

export function tokenBucket({ count, per }: Rate): TokenBucket {
  let tokens = count;
  let filledAt = 0;

  function wait(now: number): number {
    // A clock that is set back must not empty the bucket.
    tokens = Math.min(count, tokens + (Math.max(0, now - filledAt) * count) / per);
    filledAt = now;
    return tokens >= 1 ? 0 : ((1 - tokens) * per) / count;
  }

  return {
    wait,

    take(now) {
      const waitFor = wait(now);
      if (waitFor === 0) tokens -= 1;
      return waitFor;
    },
  };
}
