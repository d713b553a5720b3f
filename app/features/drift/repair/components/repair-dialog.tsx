import { Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { BeforeAfter } from "#app/platform/ui/before-after.tsx";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { RepairPreview } from "../preview.ts";

interface RepairDialogProps extends Pick<ButtonStyle, "variant" | "size"> {
  accountId: string;
  /** Why no repair can work, if that is known before the preview. */
  unavailable?: string | null;
}

/** One click shows what would be written to the product's row, and a second writes it. */
export function RepairDialog(props: RepairDialogProps): ReactNode {
  const { accountId, unavailable, variant = "primary", size } = props;

  return (
    <PreviewDialog<RepairPreview>
      label="Repair"
      title="Repair the product's row"
      description={`Stripe and the row of account ${accountId} are read again first.`}
      icon={Wrench}
      variant={variant}
      size={size}
      forbidden={useForbidden("repair") ?? unavailable}
      action="/repair"
      previewIntent="preview"
      intent="repair"
      values={{ account: accountId }}
      submitLabel={({ takesAccessAway }) =>
        takesAccessAway ? "Take access away" : "Repair the row"
      }
      canConfirm={({ obstacle }) => obstacle === null}
      renderPreview={(preview) => <Preview {...preview} />}
    />
  );
}

const shown = (value: RepairPreview["changes"][number]["to"]): string | null =>
  value === null ? null : String(value);

function Preview(preview: RepairPreview): ReactNode {
  const { differences, changes, takesAccessAway, statement, obstacle, warning } = preview;

  return (
    <>
      <input type="hidden" name="fingerprint" value={preview.fingerprint} />
      {differences.map((difference) => (
        <p key={difference}>{difference}</p>
      ))}
      {changes.length > 0 && (
        <BeforeAfter
          beforeLabel="The row holds"
          afterLabel="It should hold"
          rows={changes.map(({ column, from, to }) => ({
            label: column,
            before: shown(from),
            after: shown(to),
            tone: takesAccessAway ? "danger" : "success",
          }))}
        />
      )}
      {warning && <Callout tone="warning">{warning}</Callout>}
      {obstacle && <Callout>{obstacle}</Callout>}
      {statement && !obstacle && (
        <Disclosure label="The statement that will run">
          <CodeBlock code={withParameters(statement)} />
        </Disclosure>
      )}
    </>
  );
}

function withParameters({ sql, parameters }: NonNullable<RepairPreview["statement"]>): string {
  const lines = Object.entries(parameters).map(
    ([name, value]) => `-- :${name} = ${JSON.stringify(value)}`,
  );
  return [sql, "", ...lines].join("\n");
}
