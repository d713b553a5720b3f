import type { ReactNode } from "react";
import { Logo } from "./logo.tsx";

interface CenteredPageProps {
  title: string;
  description?: ReactNode;
  footer?: ReactNode;
  children?: ReactNode;
}

/** A page outside the console's frame, such as sign-in. */
export function CenteredPage(props: CenteredPageProps): ReactNode {
  const { title, description, footer, children } = props;

  return (
    <main className="mx-auto flex min-h-dvh max-w-md flex-col justify-center gap-6 px-4 pt-10 pb-24">
      <div className="text-center text-base">
        <Logo />
      </div>
      <div className="space-y-6 rounded-2xl border bg-surface p-6 shadow-card sm:p-8">
        <div>
          <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
          {description && <p className="mt-1.5 text-muted">{description}</p>}
        </div>
        {children}
      </div>
      {footer && <div className="text-center text-[13px] text-muted">{footer}</div>}
    </main>
  );
}
