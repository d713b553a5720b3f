import { clsx } from "clsx";
import type { ReactNode } from "react";

interface CardProps {
  title?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  /** Drops the padding, for a table or list that runs from edge to edge. */
  flush?: boolean;
  id?: string;
  className?: string;
  children?: ReactNode;
}

export function Card(props: CardProps): ReactNode {
  const { title, description, actions, flush, id, className, children } = props;

  return (
    <section
      id={id}
      className={clsx("min-w-0 overflow-clip rounded-xl border bg-surface shadow-card", className)}
    >
      {title && (
        <div className="flex flex-wrap items-center gap-x-4 gap-y-2 border-b px-4 py-3 last:border-b-0 sm:px-5">
          <div className="min-w-0 flex-1 basis-40">
            <h2 className="wrap-anywhere font-semibold text-[15px] tracking-tight">{title}</h2>
            {description && <p className="mt-0.5 text-[13px] text-muted">{description}</p>}
          </div>
          {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
        </div>
      )}
      {children && <div className={clsx(!flush && "p-4 sm:p-5")}>{children}</div>}
    </section>
  );
}
