import type { ReactNode } from "react";
import { formatCount } from "#app/platform/lib/count.ts";

interface SectionProps {
  title: string;
  count?: number;
  tone?: "danger" | "warning";
  description?: ReactNode;
  children: ReactNode;
}

export function Section({ title, count, tone, description, children }: SectionProps): ReactNode {
  return (
    <section>
      <h2>
        {title} {count ? <span className={`badge ${tone ?? ""}`}>{formatCount(count)}</span> : null}
      </h2>
      {description && <p className="description">{description}</p>}
      {children}
    </section>
  );
}

/** Shows the first few, and folds the rest away. A browser's search still finds those. */
export function Folded({ shown, children }: { shown: number; children: ReactNode[] }): ReactNode {
  const rest = children.slice(shown);
  if (rest.length < 2) return children;

  return (
    <>
      {children.slice(0, shown)}
      <details className="more">
        <summary>{formatCount(rest.length)} more</summary>
        {rest}
      </details>
    </>
  );
}
