import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

interface DisclosureProps {
  label: ReactNode;
  children: ReactNode;
}

export function Disclosure({ label, children }: DisclosureProps): ReactNode {
  return (
    <details className="min-w-0 [&[open]>summary>svg]:rotate-90">
      <summary className="flex w-fit list-none items-center gap-1 rounded py-0.5 font-medium text-muted hover:text-ink">
        <ChevronRight aria-hidden className="size-4 shrink-0" />
        {label}
      </summary>
      <div className="mt-2">{children}</div>
    </details>
  );
}
