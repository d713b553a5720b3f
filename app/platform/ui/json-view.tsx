import type { ReactNode } from "react";
import { CodeBlock } from "./code-block.tsx";
import { Disclosure } from "./disclosure.tsx";

interface JsonViewProps {
  value: unknown;
  label?: string;
}

/** Collapsed: raw data is for engineers, and comes last. */
export function JsonView({ value, label = "Raw JSON" }: JsonViewProps): ReactNode {
  return (
    <Disclosure label={label}>
      <CodeBlock code={JSON.stringify(value ?? null, null, 2)} />
    </Disclosure>
  );
}
