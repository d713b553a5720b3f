import type { Rig } from "./rig.ts";

/** One line of the report. A figure with no target is there to explain the others. */
export interface Figure {
  what: string;
  measured: string;
  target?: { text: string; isMet: boolean };
}

export interface Benchmark {
  /** As in `npm run bench -- NAME`. */
  name: string;
  title: string;
  run(rig: Rig): Promise<Figure[]>;
}
