import { stripeReader, unlimitedReader } from "#app/core/stripe/reader.server.ts";
import { type Area, type Check, fault, skipped } from "#app/features/setup/checks/check.ts";
import { type EarlyResults, runChecks } from "#app/features/setup/checks/run.server.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { type Environment, parseSettings, settingErrors } from "#app/platform/runtime/settings.ts";
import { openInspector, openWithoutDatabase } from "#app/server/open-inspector.ts";

/**
 * Settings that stand or fall together, and the area that cannot be checked without them.
 * A mistyped Stripe address takes the key with it, or the check would go to Stripe itself.
 */
const GROUPS: { names: RegExp; area?: Area }[] = [
  { names: /^DATABASE_URL$/, area: "database" },
  { names: /^STRIPE_(SECRET_KEY|API_BASE)$/, area: "key" },
  { names: /^STRIPE_WEBHOOK_SECRET$/, area: "endpoint" },
  { names: /^PRODUCT_(WRITE_)?DATABASE_URL$/, area: "product" },
  { names: /^(SLACK|ALERT|ENTITLEMENT)_WEBHOOK_/, area: "outgoing" },
  { names: /^OIDC_/ },
];

/** Opens as much of the installation as can be opened, and checks all of that. */
export async function examine(environment: Environment): Promise<Check[]> {
  const early: EarlyResults = {};
  const settings = parseSettings(withoutErrors(environment, early));

  const opened = early.database
    ? null
    : await openInspector(settings).catch((error: unknown) => {
        const fix = settings.DATABASE_URL
          ? "Check DATABASE_URL. Its role must be able to create schemas and the extension pg_trgm."
          : "Check that DATA_DIR can be written, or set DATABASE_URL.";
        early.database = [fault(describeError(error), fix)];
        return null;
      });

  const inspector = opened ?? openWithoutDatabase(settings);
  const reader = opened ? stripeReader(inspector, "staff") : unlimitedReader(inspector);
  return runChecks(inspector, reader, early).finally(inspector.close);
}

/** Sets aside each setting that is at fault, and notes it among the obstacles. */
function withoutErrors(environment: Environment, early: EarlyResults): Environment {
  const [first] = settingErrors(environment);
  if (!first) return environment;

  const { name, message } = first;
  const group = GROUPS.find(({ names }) => names.test(name));
  const fix = `Correct ${name} in the environment or in .env.`;

  early.settings = [...(early.settings ?? []), fault(`${name}: ${message}`, fix)];
  if (group?.area) early[group.area] = [skipped(`Not checked: ${name} needs mending.`)];

  const kept = Object.entries(environment).filter(
    ([one]) => one !== name && !group?.names.test(one),
  );
  return withoutErrors(Object.fromEntries(kept), early);
}
