import { Webhook } from "standardwebhooks";
import { describeError } from "#app/runtime/errors.ts";
import { SECOND } from "#app/values/instants.ts";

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
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "user-agent": "entitlement-inspector",
        "webhook-id": message.id,
        "webhook-timestamp": String(Math.floor(sentAt.getTime() / SECOND)),
        ...(secret && { "webhook-signature": new Webhook(secret).sign(message.id, sentAt, body) }),
      },
      body,
      redirect: "manual",
      signal: AbortSignal.timeout(ANSWER_WITHIN),
    });
    await response.body?.cancel().catch(() => null);

    if (response.ok) return null;
    const isRedirect = response.status < 400;
    return `It answered ${response.status}${isRedirect ? ", and redirects are not followed" : ""}.`;
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    return `It gave no answer: ${describeError(cause).replaceAll(url, "its address")}.`;
  }
}
