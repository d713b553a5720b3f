import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Stripe from "stripe";
import { onTestFinished } from "vitest";
import { createProductDatabase, startWithProduct } from "#test/support/product.ts";

const SECRET = "whsec_product";

/** The inspector, beside a product whose handler verifies with the SDK and trusts each event. */
export async function startWithHandler({ env, ...options } = {}) {
  const product = await createProductDatabase();
  const handler = { paths: [], events: [], answerWith: null, refuses: null };

  async function handle(request) {
    const signature = request.headers["stripe-signature"];
    const event = Stripe.webhooks.constructEvent(await text(request), signature, SECRET);
    handler.events.push(event);
    if (handler.refuses?.(event)) throw new Error("Refused");

    const { object } = event.data;
    if (object.object !== "subscription") return;

    const plan = object.items.data[0].price.id.replace("price_", "");
    await product.put(object.metadata.account_id, { plan, status: object.status });
  }

  const server = createServer((request, response) => {
    handler.paths.push(request.url);
    if (handler.answerWith) return handler.answerWith(response);

    handle(request).then(
      () => response.end('{"received":true}'),
      () => response.writeHead(400).end("Bad signature"),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());

  const url = `http://127.0.0.1:${server.address().port}/stripe`;
  const app = await startWithProduct({
    ...options,
    product,
    env: { PRODUCT_WEBHOOK_URL: url, PRODUCT_WEBHOOK_SECRET: SECRET, ...env },
  });
  return { ...app, handler: Object.assign(handler, { url }) };
}
