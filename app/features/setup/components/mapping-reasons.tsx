import type { ReactNode } from "react";
import { Callout } from "#app/platform/ui/callout.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { Explanation } from "../learn/explain.ts";

export function MappingReasons({ reasons, doubts }: Explanation): ReactNode {
  return (
    <div className="space-y-3">
      <Sentences texts={reasons} />
      {doubts.length > 0 && (
        <Callout tone="warning" title="Check these">
          <Sentences texts={doubts} />
        </Callout>
      )}
    </div>
  );
}

function Sentences({ texts }: { texts: string[] }): ReactNode {
  return (
    <ul className="wrap-anywhere list-disc space-y-1 pl-5 empty:hidden">
      {texts.map((text) => (
        <li key={text}>{withCode(text)}</li>
      ))}
    </ul>
  );
}
