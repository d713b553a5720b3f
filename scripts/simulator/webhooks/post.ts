import { createHmac } from "node:crypto";
import { toSeconds } from "../state/state.ts";

const ANSWER_TIMEOUT_MS = 30_000;

export function signatureOf(body: string, secret: string): string {
  // Receivers judge a signature's age by the real clock, whatever time the simulator is at.
  const timestamp = toSeconds(new Date());
  const signature = createHmac("sha256", secret).update(`${timestamp}.${body}`).digest("hex");

  return `t=${timestamp},v1=${signature}`;
}

/** Posts a signed payload. Gives the HTTP status, or 0 if no answer came. */
export async function postSigned(url: string, secret: string, payload: object): Promise<number> {
  const body = JSON.stringify(payload);

  try {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        "Content-Type": "application/json; charset=utf-8",
        "Stripe-Signature": signatureOf(body, secret),
      },
      body,
      redirect: "manual",
      signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS),
    });
    await response.arrayBuffer();

    return response.status;
  } catch {
    return 0;
  }
}
