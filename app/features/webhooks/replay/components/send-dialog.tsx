import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CheckboxField } from "#app/platform/ui/fields.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { ProductReplay } from "../product-delivery.ts";
import { RowBadge } from "./product-deliveries.tsx";

interface SendDialogProps extends Pick<ButtonStyle, "size"> {
  eventId: string;
  /** Why no event can be sent, if the settings are missing. */
  unavailable: string | null;
}

export function SendDialog({ eventId, unavailable, size }: SendDialogProps): ReactNode {
  return (
    <PreviewDialog<ProductReplay>
      label="Send to product"
      title="Send this event to the product"
      description="The product's own webhook handler gets it, freshly signed, as if from Stripe."
      icon={Send}
      size={size}
      forbidden={useForbidden("replay") ?? unavailable}
      action={eventPath(eventId)}
      previewIntent="previewSend"
      previewLabel="Compare with Stripe"
      intent="send"
      renderPreview={(preview) => <SendPreview {...preview} />}
      submitLabel="Send event"
    />
  );
}

function SendPreview({ warning, copy, row }: ProductReplay): ReactNode {
  return (
    <>
      <p className="wrap-anywhere">
        <RowBadge row={row} /> {row.summary}
      </p>
      <p className="wrap-anywhere text-muted">
        It gets {copy.event}, in API version {copy.apiVersion ?? "unknown"}.
        {!copy.isVersionChecked &&
          " Your app's endpoint was not found in Stripe, so we cannot tell whether it reads that version."}
      </p>
      {warning ? (
        <>
          <Callout tone="danger" title="Sending it could do harm">
            {warning}
          </Callout>
          <CheckboxField name="confirm" label="Send it anyway" required />
        </>
      ) : (
        <Callout tone="success">Nothing in Stripe has overtaken this event.</Callout>
      )}
    </>
  );
}
