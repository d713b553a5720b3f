import type { Random } from "#scripts/simulator/random.ts";

const NAMES = `Alder Amber Aspen Basalt Birch Cedar Cobalt Coral Delta Ember Fern Fjord Garnet
  Harbor Hazel Indigo Juniper Kestrel Lagoon Larch Maple Meadow Nimbus Onyx Orchard Pebble Quartz
  Reed Saffron Sequoia Summit Thistle Tundra Umber Willow Zephyr`.split(/\s+/);

const TRADES = `Analytics Bakery Books Clinic Design Energy Farms Freight Games Labs Legal Media
  Robotics Studio Travel Works`.split(/\s+/);

export interface Company {
  name: string;
  email: string;
}

/** Distinct made-up companies, marked as samples so that nobody takes one for a customer. */
export function sampleCompanies(random: Random, count: number): Company[] {
  const all = NAMES.flatMap((name) =>
    TRADES.map((trade) => ({
      name: `${name} ${trade} (sample)`,
      email: `${name}-${trade}@example.com`.toLowerCase(),
    })),
  );

  if (count > all.length) throw new Error(`There are only ${all.length} sample company names.`);

  return random.shuffle(all).slice(0, count);
}
