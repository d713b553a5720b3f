/** A product that puts an id in its gates' names would otherwise grow the rollups without end. */
export const MAX_GATES = 200;

export const NO_GATE = "";
export const OTHER_GATES = "(other gates)";
export const UNKNOWN_FEATURES = "(unknown features)";

/** The subject of a `gate_disagrees` finding. A feature's key holds no space. */
export const gateSubject = (feature: string, gate: string): string => `${feature} ${gate}`;
