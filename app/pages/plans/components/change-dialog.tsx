import { Link } from "@remix-run/react";
import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type {
  CatalogPreview,
  SharedImpact,
} from "#app/core/entitlements/catalog-preview.server.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { BeforeAfter } from "#app/platform/ui/before-after.tsx";
import { Button } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import type { DialogProps } from "#app/platform/ui/dialog.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { ChangePreview } from "../change.server.ts";

export const CHANGE_ROUTE = "/plans/change";

interface ChangeDialogProps extends DialogProps {
  /** The edited catalogue. Without it, the dialog's fields and `previewIntent` make one. */
  values?: { text: string; basedOn: number };
  previewIntent?: string;
  /** Suggested for the version's note. */
  note?: string;
  onSuccess?: () => void;
  children?: ReactNode;
}

/** Every way of changing the catalogue ends here: what changes, who loses access, then save or copy. */
export function ChangeDialog({
  note,
  previewIntent = "preview",
  ...props
}: ChangeDialogProps): ReactNode {
  return (
    <PreviewDialog<ChangePreview>
      {...props}
      wide
      action={CHANGE_ROUTE}
      intent="save"
      previewIntent={previewIntent}
      forbidden={useForbidden("editCatalog")}
      submitLabel={submitLabel}
      canConfirm={({ isInFile }) => !isInFile}
      renderPreview={(preview) => (
        <>
          {!props.values && <input type="hidden" name="text" value={preview.text} />}
          {!props.values && <input type="hidden" name="basedOn" value={preview.basedOn} />}
          <Preview {...preview} note={note} />
        </>
      )}
    />
  );
}

function submitLabel({ basedOn, impact, isInFile }: ChangePreview): string {
  if (isInFile) return "Save";
  if (basedOn === 0) return "Save and start the first report";
  return impact.losing > 0
    ? `Save, and take access from ${plural(impact.losing, "account")}`
    : "Save";
}

function Preview(props: ChangePreview & { note: string | undefined }): ReactNode {
  const { text, isInFile, changes, impact, note } = props;
  const isFirst = impact.comparedWith === 0;

  return (
    <>
      {isFirst ? (
        <Callout tone="success" title="Nobody loses access">
          These are your first plans here. The report compares them with Stripe and your app, and
          only reads.
        </Callout>
      ) : (
        <Impact {...impact} />
      )}
      {impact.warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      {!isFirst && <BeforeAfter rows={changes} beforeLabel="Now" />}
      {isInFile ? (
        <FileToCopy text={text} />
      ) : (
        <TextField
          name="note"
          label="Note (optional)"
          hint="Shown in the history and the audit trail."
          maxLength={500}
          defaultValue={note}
        />
      )}
    </>
  );
}

function Impact({ examined, losing, gaining, changes }: CatalogPreview): ReactNode {
  return (
    <Callout
      tone={losing > 0 ? "danger" : "success"}
      title={losing > 0 ? `${plural(losing, "account")} would lose access` : "Nobody loses access"}
    >
      <p>
        Of {plural(examined, "account")}, {gaining > 0 ? formatCount(gaining) : "none"} would gain.
      </p>
      <ul className="mt-2 space-y-2 empty:hidden">
        {changes.map((change) => (
          <ImpactLine key={JSON.stringify(change)} {...change} />
        ))}
      </ul>
    </Callout>
  );
}

function ImpactLine({
  direction,
  when,
  name,
  before,
  after,
  count,
  accounts,
}: SharedImpact): ReactNode {
  const isLoss = direction === "lost";

  return (
    <li>
      <Badge tone={isLoss ? "danger" : "success"}>
        {isLoss ? "Lost" : "Gained"} {when}
      </Badge>{" "}
      {name}, from {before} to {after}
      <p className="flex flex-wrap gap-x-2 text-[13px]">
        {accounts.map((id) => (
          <Link key={id} to={accountPath(id)} target="_blank" className="link">
            {id}
          </Link>
        ))}
        {count > accounts.length && <span>and {formatCount(count - accounts.length)} more</span>}
      </p>
    </li>
  );
}

function FileToCopy({ text }: { text: string }): ReactNode {
  return (
    <>
      <Callout title="Copy this into inspector.yaml" actions={<DownloadButton text={text} />}>
        That file is the only truth here, so the console saves nothing. The edit takes force when
        the server restarts.
      </Callout>
      <CodeBlock label="inspector.yaml" code={text} />
    </>
  );
}

export function DownloadButton({ text }: { text: string }): ReactNode {
  function download(): void {
    const href = `data:application/yaml;charset=utf-8,${encodeURIComponent(text.toWellFormed())}`;
    Object.assign(document.createElement("a"), { href, download: "inspector.yaml" }).click();
  }

  return (
    <Button icon={Download} size="sm" onClick={download}>
      Download
    </Button>
  );
}
