import type { ReactNode } from "react";
import { CopyButton } from "./copy-button.tsx";

interface CodeBlockProps {
  code: string;
  /** A caption, such as a file name. */
  label?: string;
}

export function CodeBlock({ code, label }: CodeBlockProps): ReactNode {
  return (
    <div className="relative min-w-0 rounded-lg border bg-subtle text-left text-ink">
      {label && <p className="border-b py-2.5 pr-10 pl-3.5 text-muted text-xs">{label}</p>}
      <div className="absolute top-2.5 right-2.5 flex">
        <CopyButton value={code} label={label ? `Copy ${label}` : "Copy"} />
      </div>
      <pre
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it.
        tabIndex={0}
        className="wrap-anywhere max-h-128 overflow-auto whitespace-pre-wrap rounded-lg py-2 pr-10 pl-3.5 text-[12.5px] leading-5"
      >
        <code>{code}</code>
      </pre>
    </div>
  );
}
