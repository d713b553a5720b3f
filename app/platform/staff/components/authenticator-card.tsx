import { type ReactNode, useState } from "react";
import { ActionForm } from "#app/platform/ui/action-form.tsx";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import type { Enrolment } from "../own-security.server.ts";
import { QrCode } from "./qr-code.tsx";

export function CurrentPasswordField(): ReactNode {
  return (
    <TextField
      name="current"
      label="Current password"
      type="password"
      autoComplete="current-password"
      required
    />
  );
}

export function AuthenticatorCard({ isOn }: { isOn: boolean }): ReactNode {
  return (
    <Card
      title="Authenticator app"
      description="Asks for a six-digit code after your password."
      actions={isOn ? <Badge tone="success">On</Badge> : <Badge>Off</Badge>}
    >
      {isOn ? (
        <ActionForm intent="removeAuthenticator" submitLabel="Remove authenticator">
          <CurrentPasswordField />
        </ActionForm>
      ) : (
        <Enrol />
      )}
    </Card>
  );
}

function Enrol(): ReactNode {
  const [enrolment, setEnrolment] = useState<Enrolment>();

  if (!enrolment) {
    return (
      <ActionForm<Enrolment>
        intent="beginAuthenticator"
        submitLabel="Add authenticator"
        onSuccess={setEnrolment}
      >
        <CurrentPasswordField />
      </ActionForm>
    );
  }

  const { totpURI, backupCodes } = enrolment;

  return (
    <ActionForm key="confirm" intent="confirmAuthenticator" submitLabel="Turn on">
      <p>
        Scan this with your app, type the key into it, or{" "}
        <a href={totpURI} className="link underline">
          open it in an app on this device
        </a>
        .
      </p>
      <QrCode text={totpURI} label="QR code of the set-up key" />
      <CodeBlock label="Set-up key" code={new URL(totpURI).searchParams.get("secret") ?? ""} />
      <p>
        Keep these somewhere safe. Each stands in for a code once, and they are not shown again.
      </p>
      <CodeBlock label="Backup codes" code={backupCodes.join("\n")} />
      <TextField name="code" label="Code from the app" autoComplete="one-time-code" required />
    </ActionForm>
  );
}
