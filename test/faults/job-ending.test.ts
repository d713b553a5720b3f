import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("webhooks are still processed after the database failed to end one's job", async () => {
  const { billing, check, inspector, settle, stripe } = await startApp();
  await settle();
  await inspector.postgres.unsafe(`
    create sequence endings;
    create function fail_first_ending() returns trigger language plpgsql as $$ begin
      if nextval('endings') = 1 then raise admin_shutdown; end if;
      return old;
    end $$;
    create trigger fail_first_ending before delete on inspector_jobs._private_jobs
    for each row execute function fail_first_ending()`);
  const hasFailed = async () =>
    (await inspector.postgres`select is_called from endings`)[0].is_called;

  for (const account of ["before", "after"]) {
    billing.checkout({ price: "price_pro", metadata: { account_id: account } });
    await stripe.webhooks.flush();

    await expect.poll(async () => (await check(account, "export")).allowed).toBe(true);
    await expect.poll(hasFailed).toBe(true);
  }
});
