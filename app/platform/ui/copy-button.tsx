import { Check, Copy } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button, type ButtonStyle } from "./button.tsx";
import { useToast } from "./toast.tsx";

const CONFIRMATION_MS = 1500;

interface CopyButtonProps extends Pick<ButtonStyle, "variant"> {
  value: string;
  /** The accessible name of the icon-only form. */
  label?: string;
  /** Makes it a full button with this text. */
  children?: ReactNode;
}

export function CopyButton({
  value,
  label = "Copy",
  variant,
  children,
}: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);
  const toast = useToast();
  const Icon = copied ? Check : Copy;

  useEffect(() => {
    if (!copied) return;

    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS);

    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      setCopied(true);
    } catch {
      toast("The browser refused to copy. Select the text and copy it by hand.", "danger");
    }
  }

  return (
    <>
      {children ? (
        <Button size="sm" variant={variant} icon={Icon} onClick={copy}>
          {children}
        </Button>
      ) : (
        <button
          type="button"
          aria-label={label}
          title="Copy"
          onClick={copy}
          className="-my-1 inline-grid size-6 shrink-0 place-items-center rounded text-muted hover:bg-neutral-soft hover:text-ink"
        >
          <Icon aria-hidden className="size-3.5" />
        </button>
      )}
      <span aria-live="polite" className="sr-only">
        {copied && "Copied"}
      </span>
    </>
  );
}
