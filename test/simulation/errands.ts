// The overrides that staff are asked for on one account.
import { expectStatus } from "./http.ts";
import { LIMITS, SWITCHES } from "./model.ts";
import { DAY, HOUR } from "./units.ts";

export function createErrands({ account, tell, onOverridesChanged }) {
  const overrides = [];
  const errands = [];

  async function runErrand(api, now, { terms, startsIn, lasts, ...wish }) {
    const standing = overrides.find(({ until }) => until > now);
    if (wish.revokes && standing) {
      expectStatus(200, await api.delete(`/overrides/${standing.id}`, { reason: "Done" }));
      standing.until = now;
      return tell(now, "staff revoke", standing.terms);
    }

    if (wish.extends && standing) {
      const until = standing.until + lasts;
      const request = { reason: "Longer", expiresAt: new Date(until) };
      const { body } = expectStatus(
        201,
        await api.post(`/overrides/${standing.id}/extend`, request),
      );

      if (body.status !== "pending_approval") Object.assign(standing, { id: body.id, until });
      return tell(now, `staff extend (${body.status})`, { ...standing.terms, ...request });
    }

    const [from, until] = [now + startsIn, now + startsIn + lasts];
    const times = { startsAt: new Date(from), expiresAt: new Date(until) };
    const request = { account, reason: "Simulated", ...terms, ...times };
    const { body } = expectStatus(201, await api.post("/overrides", request));

    if (body.status !== "pending_approval") overrides.push({ id: body.id, terms, from, until });
    tell(now, `staff override (${body.status})`, { ...terms, ...times });
  }

  return {
    overrides,
    ask: (errand) => errands.push(errand),

    /** Staff can only act in the present, so what they were asked for waits until now. */
    async runErrands(api, now) {
      for (const errand of errands.splice(0)) {
        await runErrand(api, now, errand);
        onOverridesChanged();
      }
    },
  };
}

export const drawErrand = (random) => ({
  revokes: random.chance(0.4),
  startsIn: random.pick([0, 0, 3 * DAY]),
  lasts: random.pick([HOUR, 5 * DAY, 25 * DAY]),
  terms: random.pick([
    { plan: random.pick(["pro", "team"]) },
    { feature: random.pick(SWITCHES) },
    { feature: random.pick(LIMITS), limit: random.between(2, 40) },
    { block: random.pick([...SWITCHES, ...LIMITS, "all"]) },
  ]),
});
