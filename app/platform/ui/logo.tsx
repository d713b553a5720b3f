import type { ReactNode } from "react";

export function Logo(): ReactNode {
  return (
    <span className="inline-flex items-center gap-2.5 whitespace-nowrap font-semibold tracking-tight">
      <img src="/favicon.svg" alt="" className="size-6.5" />
      Entitlement Inspector
    </span>
  );
}
