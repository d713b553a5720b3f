import { Webhook } from "standardwebhooks";
import { SECOND } from "#app/platform/lib/instants.ts";
import { postOnce, whyNoAnswer } from "#app/platform/runtime/post-once.server.ts";

const ANSWER_WITHIN = 10 * SECOND;

export interface Receiver {
  url: string;
  /** Signs the message by the Standard Webhooks scheme. */
  secret?: string | undefined;
}

/** Why the receiver did not accept the message; null if it did. The address is never repeated. */
export async function post(
  { url, secret }: Receiver,
  message: { id: string; body: object },
): Promise<string | null> {
  const body = JSON.stringify(message.body);
  // The real time, whatever ours is: the receiver compares it with its own clock.
  const sentAt = new Date();

  try {
    const response = await postOnce(url, {
      headers: {
        "content-type": "application/json",
        "webhook-id": message.id,
        "webhook-timestamp": String(Math.floor(sentAt.getTime() / SECOND)),
        ...(secret && { "webhook-signature": new Webhook(secret).sign(message.id, sentAt, body) }),
      },
      body,
      answerWithin: ANSWER_WITHIN,
    });
    await response.body?.cancel().catch(() => null);

    if (response.ok) return null;
    const isRedirect = response.status < 400;
    return `It answered ${response.status}${isRedirect ? ", and redirects are not followed" : ""}.`;
  } catch (error) {
    return `It gave no answer: ${whyNoAnswer(error).replaceAll(url, "its address")}.`;
  }
}
