export interface DemoClock {
  now(): Date;
  /** Runs `work` with the clock wound back to `time`, so that history enters by the real pipeline. */
  during<T>(time: Date, work: () => Promise<T>): Promise<T>;
}

export function createDemoClock(): DemoClock {
  let offset = 0;

  return {
    now: () => new Date(Date.now() + offset),

    async during(time, work) {
      offset = time.getTime() - Date.now();
      try {
        return await work();
      } finally {
        offset = 0;
      }
    },
  };
}
