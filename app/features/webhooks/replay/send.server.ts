import { signAsStripe } from "#app/core/stripe/signature.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { storable } from "#app/platform/lib/text.ts";
import { withoutSecrets } from "#app/platform/runtime/errors.ts";
import { postOnce, whyNoAnswer } from "#app/platform/runtime/post-once.server.ts";
import type { ProductDelivery } from "./product-delivery.ts";

const ANSWER_WITHIN = 20 * SECOND;

const MAX_ANSWER_LENGTH = 2000;

export interface Handler {
  url: string;
  secret: string;
}

type Answer = Pick<ProductDelivery, "accepted" | "httpStatus" | "answer" | "durationMs">;

/** Posts the body as Stripe would. Like Stripe, it counts a redirect as a failure. */
export async function sendSigned({ url, secret }: Handler, payload: string): Promise<Answer> {
  const startedAt = performance.now();
  const finish = (httpStatus: number | null, text: string): Answer => ({
    accepted: httpStatus !== null && httpStatus >= 200 && httpStatus < 300,
    httpStatus,
    answer: storable(withoutSecrets(text.replaceAll(secret, "…")).slice(0, MAX_ANSWER_LENGTH)),
    durationMs: Math.round(performance.now() - startedAt),
  });

  try {
    const response = await postOnce(url, {
      headers: {
        "Content-Type": "application/json; charset=utf-8",
        "Stripe-Signature": signAsStripe(payload, secret),
      },
      body: payload,
      answerWithin: ANSWER_WITHIN,
    });

    const body = await openingOf(response);
    const isRedirect = response.status >= 300 && response.status < 400;
    return finish(response.status, isRedirect ? "A redirect, which is never followed." : body);
  } catch (error) {
    return finish(null, `No answer: ${whyNoAnswer(error)}`);
  }
}

/** The status is the answer, so a body that is endless or cut short is kept as far as it came. */
async function openingOf({ body }: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";

  try {
    for await (const chunk of body ?? []) {
      text += decoder.decode(chunk, { stream: true });
      if (text.length > 2 * MAX_ANSWER_LENGTH) break;
    }
    return text;
  } catch {
    return `${text}…`;
  }
}
