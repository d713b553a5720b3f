import { z } from "zod";

const receiver = z
  .url({
    protocol: /^https?$/,
    error: "Expected an address such as https://example.com/hooks",
    abort: true,
  })
  .refine((text) => {
    const { username, password } = new URL(text);
    return !username && !password;
  }, "Must not hold a user name or password");

const MAKE_ONE = 'Make one with: echo "whsec_$(openssl rand -base64 32)"';

// Standard Webhooks asks for a key of at least 24 bytes.
const signingKey = z
  .string()
  .transform((text) => text.replace(/^whsec_/, ""))
  .refine(
    (key) => key.length >= 32 && z.base64().safeParse(key).success,
    `Expected 24 or more bytes in base64. ${MAKE_ONE}`,
  );

export const outgoingSettings = z.object({
  SLACK_WEBHOOK_URL: receiver.optional(),
  ALERT_WEBHOOK_URL: receiver.optional(),
  ALERT_WEBHOOK_SECRET: signingKey.optional(),
  WEEKLY_DIGEST: z.enum(["on", "off"]).default("on"),
  ENTITLEMENT_WEBHOOK_URL: receiver.optional(),
  ENTITLEMENT_WEBHOOK_SECRET: signingKey.optional(),
});

export function checkOutgoingSettings(
  settings: z.output<typeof outgoingSettings>,
  context: z.RefinementCtx,
): void {
  if (settings.ENTITLEMENT_WEBHOOK_URL && !settings.ENTITLEMENT_WEBHOOK_SECRET) {
    context.addIssue({
      code: "custom",
      path: ["ENTITLEMENT_WEBHOOK_SECRET"],
      message: `Required with ENTITLEMENT_WEBHOOK_URL. ${MAKE_ONE}`,
    });
  }
}
