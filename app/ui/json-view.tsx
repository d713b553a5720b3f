import type { ReactNode } from "react";
import { CodeBlock } from "./code-block.tsx";
import { Disclosure } from "./disclosure.tsx";

interface JsonViewProps {
  value: unknown;
  label?: string;
  defaultOpen?: boolean;
}

/** Collapsed by default: raw data is for engineers, and comes last. */
export function JsonView({ value, label = "Raw JSON", defaultOpen }: JsonViewProps): ReactNode {
  return (
    <Disclosure label={label} defaultOpen={defaultOpen}>
      <CodeBlock code={JSON.stringify(value ?? null, null, 2)} />
    </Disclosure>
  );
}
