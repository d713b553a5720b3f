import type { ReactNode } from "react";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { ROLE_SUMMARIES } from "../permissions.ts";
import { SAMPLE_PASSWORD, SAMPLE_STAFF } from "../sample-staff.ts";

export function SampleSignIns({ next }: { next: string }): ReactNode {
  return (
    <section aria-label="Sample sign-ins" className="flex flex-col gap-2 border-b pb-6">
      <p className="text-muted">This is the demo. Pick a role to look around.</p>
      {SAMPLE_STAFF.map(({ email, role }) => (
        <ActionButton
          key={email}
          intent="password"
          values={{ email, password: SAMPLE_PASSWORD, next }}
          className="h-auto! w-full justify-start! py-2"
        >
          <span className="whitespace-normal text-left">
            {email}
            <span className="block font-normal text-muted text-xs">{ROLE_SUMMARIES[role]}</span>
          </span>
        </ActionButton>
      ))}
    </section>
  );
}
