import type { ReactNode } from "react";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CopyButton } from "#app/platform/ui/copy-button.tsx";

interface ShownOnceProps {
  label: string;
  secret: string;
  children: ReactNode;
}

export function ShownOnce({ label, secret, children }: ShownOnceProps): ReactNode {
  return (
    <>
      <Callout tone="warning" title="Copy it now: it is not shown again">
        {children}
      </Callout>
      <div className="flex items-center gap-3 rounded-lg border bg-subtle p-3">
        <output aria-label={label} className="min-w-0 flex-1 break-all font-mono text-[13px]">
          {secret}
        </output>
        <CopyButton value={secret}>Copy</CopyButton>
      </div>
    </>
  );
}
