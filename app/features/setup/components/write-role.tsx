import type { ReactNode } from "react";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { Drafting } from "../drafting.server.ts";
import { DraftButton, DraftProgress } from "./draft-progress.tsx";

/** What must be done outside the console before anything can be written. */
export function WriteRole({
  hasWriteUrl,
  drafting,
}: {
  hasWriteUrl: boolean;
  drafting: Drafting;
}): ReactNode {
  const { draft, step } = drafting;

  return (
    <div className="space-y-3">
      <p>
        {withCode(
          hasWriteUrl
            ? "`PRODUCT_WRITE_DATABASE_URL` is set. Its role must be able to run the query and make the write."
            : "Make a role that may update only those columns. Put its address in `PRODUCT_WRITE_DATABASE_URL`, and start the server again: the console keeps no password of yours.",
        )}
      </p>
      <DraftProgress {...drafting} />
      {draft?.roles ? (
        <Disclosure label="The SQL for the role">
          <CodeBlock
            label="For the mapping that the inspector worked out. Add any column that you have added."
            code={draft.roles}
          />
        </Disclosure>
      ) : (
        !step && <DraftButton>Work out the SQL for the role</DraftButton>
      )}
    </div>
  );
}
