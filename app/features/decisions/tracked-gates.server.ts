import { MINUTE } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { decisionSeries } from "#db/schema/decisions.ts";
import { MAX_GATES, NO_GATE, OTHER_GATES } from "./series-names.ts";

const known = resource("decisions.tracked-gates", () => ({ gates: new Set<string>(), readAt: 0 }));

/** The gates that are counted by name, once as many of these as fit have joined them. */
export async function trackGates(inspector: Inspector, names: string[]): Promise<Set<string>> {
  const state = known(inspector);
  const now = inspector.now().getTime();

  // Other replicas add gates, and retention frees the places of old ones.
  if (Math.abs(now - state.readAt) > MINUTE) {
    const rows = await inspector.db
      .selectDistinct({ gate: decisionSeries.gate })
      .from(decisionSeries);
    state.gates = new Set(rows.map(({ gate }) => gate).filter(isName));
    state.readAt = now;
  }

  for (const name of names) {
    if (state.gates.size < MAX_GATES && isName(name)) state.gates.add(name);
  }
  return state.gates;
}

const isName = (gate: string): boolean => gate !== NO_GATE && gate !== OTHER_GATES;
