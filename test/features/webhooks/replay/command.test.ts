import { expect, test } from "vitest";
import { buyDuringOutage, eventsOf } from "#test/features/webhooks/outage.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { runCommand } from "#test/support/command.ts";
import { startWithHandler } from "./sample-handler.ts";

function replay({ inspector, stripe }, ...args) {
  const own = Object.entries(inspector.settings).filter(([name]) =>
    /^(DATABASE_URL|INSPECTOR_CONFIG|PRODUCT_)/.test(name),
  );
  return runCommand(["replay", ...args], { ...Object.fromEntries(own), ...stripeSettings(stripe) });
}

test("`replay` previews and then mends failed events, with no server running", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", {});
  await buyDuringOutage(app, ["acme"]);
  await app.stop();

  const dry = await replay(app, "--failed", "--dry-run");
  expect(dry.code).toBe(0);
  expect(dry.stdout).toContain("acme: Free (default) -> Pro (plan)\n  Export CSV: No -> Yes");

  const real = await replay(app, "--failed", "--json");
  expect(JSON.parse(real.stdout)).toMatchObject({ status: "complete", actor: "cli", changed: 1 });

  const after = await app.startAnother({ worker: false });
  expect(await after.check("acme", "export")).toMatchObject({ allowed: true });
});

test("`replay` exits non-zero when Stripe still fails, or no event is named", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  app.stripe.faults.fail("unauthorized");

  const [failing, bare] = await Promise.all([replay(app, "--failed"), replay(app)]);

  expect(failing).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("refused the API key"),
  });
  expect(bare).toMatchObject({ code: 1, stderr: expect.stringContaining("Say which events") });
});

test("`replay --target product` mends the row, and exits non-zero when the product refuses", async () => {
  const app = await startWithHandler();
  await app.product.put("acme");
  await app.buy("acme", "price_pro", { subscriptionMetadata: { account_id: "acme" } });
  const [{ id }] = await eventsOf(app, "type=customer.subscription.updated");
  const send = (...args) => replay(app, "--target", "product", ...args);

  const [dry, bare] = await Promise.all([send(id, "--dry-run"), send()]);
  expect(dry).toMatchObject({ code: 0, stdout: expect.stringContaining("nothing was sent") });
  expect(bare).toMatchObject({ code: 1, stderr: expect.stringContaining("Say which events") });
  expect(app.handler.paths).toEqual([]);

  app.handler.answerWith = (response) => response.writeHead(500).end("Out of \x1b[2Jorder");
  expect(await send(id)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("The product answered 500. Out of  [2Jorder"),
  });

  app.handler.answerWith = null;
  expect(await send(id)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("answered 200"),
  });
  expect(await app.product.row("acme")).toMatchObject({ plan: "pro", status: "active" });
});
