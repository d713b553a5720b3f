import type { ReactNode } from "react";
import type { Notice } from "./action-result.ts";
import { Callout } from "./callout.tsx";
import { CheckboxField } from "./fields.tsx";

/** For a preview, inside its form: what is ticked here is sent with the confirmation. */
export function Notices({ notices }: { notices: readonly Notice[] }): ReactNode {
  return notices.map(({ tone, title, text, offer }) => (
    <Callout key={title} tone={tone} title={title}>
      {text}
      {offer && <CheckboxField name="accepted" className="mt-3" {...offer} />}
    </Callout>
  ));
}
