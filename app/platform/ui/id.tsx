import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { CopyButton } from "./copy-button.tsx";

interface IdProps {
  value: string;
  /** A path in the console, or a full URL, which opens in a new tab. */
  href?: string | null;
}

export function Id({ value, href }: IdProps): ReactNode {
  return (
    <span className="relative inline-flex max-w-full items-center gap-0.5 font-mono font-normal text-[12.5px] tracking-normal">
      {href ? (
        <Link
          to={href}
          title={value}
          {...(/^https?:/.test(href) && { target: "_blank", rel: "noreferrer" })}
          className="link truncate"
        >
          {value}
        </Link>
      ) : (
        <span title={value} className="truncate">
          {value}
        </span>
      )}
      <CopyButton value={value} label={`Copy ${value}`} />
    </span>
  );
}
