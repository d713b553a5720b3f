import { ListPlus } from "lucide-react";
import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { FileField, TextareaField } from "#app/platform/ui/fields.tsx";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { BulkPreview } from "../bulk.server.ts";
import { MAX_IN_BULK } from "../input.ts";
import { OVERRIDE_ACTIONS } from "../paths.ts";
import { ApprovalNotice, TermsSentence } from "./access-preview.tsx";
import { RequestKey } from "./request-key.tsx";
import { TermsFields } from "./terms-fields.tsx";

export function ListDialog(): ReactNode {
  return (
    <PreviewDialog<BulkPreview>
      label="Grant to a list"
      variant="primary"
      icon={ListPlus}
      forbidden={useForbidden("override")}
      title="Grant to a list of accounts"
      description={`From 1 to ${MAX_IN_BULK} accounts. Either all of them get the override, or none does.`}
      wide
      multipart
      action={OVERRIDE_ACTIONS}
      previewIntent="previewBulk"
      intent="grantBulk"
      renderPreview={(preview) => <ListPreview preview={preview} />}
      canConfirm={({ problems }) => problems.length === 0}
      submitLabel={({ accounts, whyApproval }) =>
        `${whyApproval ? "Request" : "Confirm"} for ${plural(accounts.length, "account")}`
      }
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <TextareaField
          name="list"
          label="Accounts"
          hint="Account ids, Stripe customer ids or e-mail addresses."
        />
        <FileField
          name="file"
          label="Or a CSV file"
          accept=".csv,.tsv,.txt"
          hint="If it has several columns, head one of them account_id or email."
        />
      </div>
      <TermsFields />
    </PreviewDialog>
  );
}

function ListPreview({ preview }: { preview: BulkPreview }): ReactNode {
  const { accounts, problems, skipped, whyApproval, previewed } = preview;

  return (
    <>
      <TermsSentence {...preview} />
      {problems.length > 0 && (
        <Callout tone="danger" title={`Mend or remove ${plural(problems.length, "row")} first`}>
          <ScrollingList label="Rows with a problem">
            {problems.map(({ row, value, problem }) => (
              <li key={`${row} ${value}`}>
                Row {row}, <span className="font-mono text-[12.5px]">{value}</span>: {problem}
              </li>
            ))}
          </ScrollingList>
        </Callout>
      )}
      {skipped.length > 0 && <Callout title="Left out, as a title">{skipped.join("; ")}</Callout>}
      {accounts.length > 0 && (
        <div className="rounded-lg border">
          <ScrollingList label="Accounts found">
            {accounts.map((account) => (
              <AccountLine key={account.id} {...account} />
            ))}
          </ScrollingList>
        </div>
      )}
      <Notices notices={[preview.notice]} />
      <ApprovalNotice why={whyApproval} />
      <input type="hidden" name="previewed" value={previewed} />
      <RequestKey />
    </>
  );
}

function AccountLine({ id, name, differences }: BulkPreview["accounts"][number]): ReactNode {
  const changes = differences.map((one) => `${one.name}: ${one.before} → ${one.after}`);

  return (
    <li className="wrap-anywhere grid gap-x-4 border-t px-3 py-2 first:border-t-0 sm:grid-cols-[2fr_3fr]">
      <span>
        {name} <span className="font-mono text-[12.5px] text-muted">{id}</span>
      </span>
      <span className="text-[13px] text-muted">{changes.join(" · ") || "No change"}</span>
    </li>
  );
}

function ScrollingList({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard scrolls only what it can focus
    <ul aria-label={label} tabIndex={0} className="max-h-64 overflow-y-auto">
      {children}
    </ul>
  );
}
