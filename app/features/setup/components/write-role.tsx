import type { ReactNode } from "react";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { Drafting } from "../drafting.server.ts";
import type { ProductAddresses } from "../first-run.server.ts";
import { DraftButton, DraftProgress } from "./draft-progress.tsx";

export const NEEDS_STATEMENT =
  "Setting a few columns would not unlock an account in your app, and the console takes no SQL for writing. Export inspector.yaml and add `product.write.sql` there, or have your app ask the inspector with an API key.";

function whatToDo({ hasWriteUrl, hasRoles }: ProductAddresses): string {
  if (!hasRoles) {
    return hasWriteUrl
      ? "`PRODUCT_WRITE_DATABASE_URL` is set. The inspector must be allowed to write to that file and its folder."
      : "SQLite has no roles. Set `PRODUCT_WRITE_DATABASE_URL` to the same file, and start the server again.";
  }
  return hasWriteUrl
    ? "`PRODUCT_WRITE_DATABASE_URL` is set. Its role must be able to run the query and make the write."
    : "Make a role that may update only the columns that are written. Put its address in `PRODUCT_WRITE_DATABASE_URL`, and start the server again: the console keeps no password of yours.";
}

/** What must be done outside the console before anything can be written. */
export function WriteRole(props: ProductAddresses & { drafting: Drafting }): ReactNode {
  const { drafting, hasRoles } = props;

  return (
    <div className="space-y-3">
      <p>{withCode(whatToDo(props))}</p>
      {hasRoles && (
        <>
          <DraftProgress {...drafting} />
          <RolesSql {...drafting} />
          {!drafting.draft?.roles && !drafting.step && (
            <DraftButton>Work out the SQL for the role</DraftButton>
          )}
        </>
      )}
    </div>
  );
}

export function RolesSql({ draft }: Drafting): ReactNode {
  return (
    draft?.roles && (
      <Disclosure label="The SQL for roles with only the grants needed">
        <CodeBlock
          label="For the mapping that the inspector worked out. Add any column that you have added."
          code={draft.roles}
        />
      </Disclosure>
    )
  );
}
