import { clsx } from "clsx";
import { X } from "lucide-react";
import { Dialog as Radix } from "radix-ui";
import { type ReactNode, useState } from "react";
import { Button, type ButtonStyle } from "./button.tsx";

export interface DialogProps extends ButtonStyle {
  /** The text of the button that opens the dialog. The look props style that button. */
  label: ReactNode;
  title: string;
  description?: ReactNode;
  wide?: boolean;
  disabled?: boolean;
}

/** The content is mounted only while open, so every opening starts afresh. */
export function Dialog(
  props: DialogProps & { children: ReactNode | ((close: () => void) => ReactNode) },
): ReactNode {
  const { label, title, description, wide, children } = props;
  const { variant, size, icon, forbidden, className, disabled } = props;
  const [open, setOpen] = useState(false);

  return (
    <Radix.Root open={open} onOpenChange={setOpen}>
      <Radix.Trigger asChild>
        <Button {...{ variant, size, icon, forbidden, className, disabled }}>{label}</Button>
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 overflow-y-auto bg-scrim p-3 sm:py-[8vh]">
          <Radix.Content
            {...(!description && { "aria-describedby": undefined })}
            // A stray click must not throw away what was typed.
            onInteractOutside={(event) => event.preventDefault()}
            className={clsx(
              "relative mx-auto rounded-xl border bg-surface p-5 shadow-overlay outline-none",
              "motion-safe:animate-appear sm:p-6",
              wide ? "max-w-3xl" : "max-w-lg",
            )}
          >
            <div className="wrap-anywhere mb-5 pr-8">
              <Radix.Title className="font-semibold text-lg tracking-tight">{title}</Radix.Title>
              {description && (
                <Radix.Description className="mt-1 text-muted">{description}</Radix.Description>
              )}
            </div>
            {typeof children === "function" ? children(() => setOpen(false)) : children}
            <Radix.Close
              aria-label="Close"
              className="absolute top-4 right-4 rounded-md p-1.5 text-muted hover:bg-subtle sm:top-6"
            >
              <X aria-hidden className="size-4" />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return <div className="mt-2 flex flex-wrap justify-end gap-2">{children}</div>;
}
