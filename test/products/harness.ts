import { expect, test } from "vitest";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { startProduct } from "./running-product.ts";

/**
 * Holds the inspector against one product, which is described as `startProduct` says, and also by:
 *
 * - `unlock`, the plan that support grants, and `opensTo`, how the product's `rule` words it;
 * - `warnings`, what `doctor` has to say of it;
 * - on a faulty account, its `fault` and the plan that it is `due`;
 * - on one that an unlock does not change, `staysAsItIs`, or `unexplained` if that is because it has
 *   an unconfirmed finding.
 */
export function proveOn(name, product) {
  test(`${name}: its faults are found and repaired, and no healthy row is accused or changed`, async () => {
    const app = await startProduct(product);
    expect((await checkProduct(app.inspector)).faults).toMatchObject(product.warnings ?? []);

    await findsOnlyTheFaults(app);
    await repairsTheFaults(app);
    await lendsAndPutsBack(app, { plan: product.unlock }, (account, plan) =>
      account.unexplained || account.staysAsItIs
        ? plan
        : (account.opensTo ?? product.opensTo ?? product.unlock),
    );
  });
}

async function findsOnlyTheFaults(app) {
  const before = await app.tables();
  await app.stir();

  const faults = app.accounts.flatMap(({ id, fault }) => (fault ? `${id} ${fault}` : []));
  const unexplained = app.accounts.flatMap(({ id, unexplained }) => (unexplained ? id : []));
  expect(await app.accusations()).toEqual(faults.sort());
  expect(await app.questioned()).toEqual(unexplained.sort());
  expect(await app.tables()).toEqual(before);
}

async function repairsTheFaults(app) {
  const plans = await app.plans();

  for (const { id, kind, due } of app.accounts.filter(({ fault }) => fault)) {
    expect(plans[kind], kind).not.toBe(due);
    plans[kind] = due;
    const { body } = await app.api.post(`/accounts/${id}/repair`, {});
    expect(body.error ?? body.remaining, kind).toEqual([]);
  }
  expect(await app.plans()).toEqual(plans);
  expect(await app.accusations()).toEqual([]);
}

/** Puts an override on every account. `planUnderIt` is given each account, and its plan before. */
export async function lendsAndPutsBack(app, effect, planUnderIt) {
  const [tables, plans] = [await app.tables(), await app.plans()];
  for (const account of app.accounts) {
    plans[account.kind] = planUnderIt(account, plans[account.kind]);
    await app.override(account.id, effect);
  }
  await app.pass();
  expect(await app.plans()).toEqual(plans);

  await app.stir();
  expect(await app.plans()).toEqual(plans);

  await app.endOverrides();
  expect(await app.tables()).toEqual(tables);
  expect(await app.accusations()).toEqual([]);
}
