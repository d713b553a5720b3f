import type { Rig } from "#scripts/bench/rig.ts";

/** In accounts. The small size is a tenth of the large. */
export const sizesOf = ({ isQuick }: Rig): { small: number; large: number } =>
  isQuick ? { small: 500, large: 5_000 } : { small: 10_000, large: 100_000 };
