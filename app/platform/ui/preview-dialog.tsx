import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ActionDialogProps } from "./action-dialog.tsx";
import { Button } from "./button.tsx";
import { Dialog, DialogFooter } from "./dialog.tsx";
import { FormFrame } from "./form-frame.tsx";
import { useAction } from "./use-action.ts";

interface PreviewDialogProps<P>
  extends Omit<ActionDialogProps<unknown>, "renderResult" | "submitLabel" | "onSuccess"> {
  /** Posted first. It must change nothing, and return the preview as its `value`. */
  previewIntent: string;
  previewLabel?: string;
  /** Rendered inside the form, so hidden inputs in it are sent with the confirmation. */
  renderPreview: (preview: P) => ReactNode;
  submitLabel: string | ((preview: P) => string);
  /** Return false when the preview shows nothing that could be confirmed. */
  canConfirm?: (preview: P) => boolean;
  onSuccess?: () => void;
}

/**
 * Shows what an action will do, then posts `intent` with the same fields.
 * With no fields to fill in, the preview loads as the dialog opens.
 */
export function PreviewDialog<P>(props: PreviewDialogProps<P>): ReactNode {
  return <Dialog {...props}>{(close) => <PreviewDialogBody {...props} close={close} />}</Dialog>;
}

function PreviewDialogBody<P>(props: PreviewDialogProps<P> & { close: () => void }): ReactNode {
  const { previewLabel = "Preview", submitLabel, canConfirm, children, close } = props;
  const [preview, setPreview] = useState<P>();
  const formRef = useRef<HTMLFormElement>(null);
  const previewRef = useRef<HTMLDivElement>(null);
  const confirming = preview !== undefined;
  const hasFields = Boolean(children);

  const state = useAction<P>({
    onSuccess(value) {
      if (!confirming) return setPreview(value);

      close();
      props.onSuccess?.();
    },
    onError(error) {
      if (error.fields && hasFields) setPreview(undefined);
    },
  });

  useEffect(() => {
    if (!hasFields) formRef.current?.requestSubmit();
  }, [hasFields]);

  // Focus goes to the preview, so that a second press of Enter cannot confirm it unread.
  useEffect(() => {
    if (confirming) previewRef.current?.focus();
  }, [confirming]);

  return (
    <FormFrame
      state={state}
      formRef={formRef}
      intent={confirming ? props.intent : props.previewIntent}
      action={props.action}
      values={props.values}
      multipart={props.multipart}
    >
      {/* Frozen while the preview loads, so that what is confirmed is what was previewed. */}
      <div
        hidden={confirming || !hasFields}
        {...(state.pending && { inert: "" })}
        className="flex flex-col gap-4"
      >
        {children}
      </div>
      {confirming ? (
        <div ref={previewRef} tabIndex={-1} className="flex flex-col gap-4 outline-none">
          {props.renderPreview(preview)}
          <DialogFooter>
            {hasFields ? (
              <Button disabled={state.pending} onClick={() => setPreview(undefined)}>
                Back
              </Button>
            ) : (
              <Button onClick={close}>Cancel</Button>
            )}
            <Button
              type="submit"
              variant={props.destructive ? "danger" : "primary"}
              pending={state.pending}
              disabled={canConfirm?.(preview) === false}
            >
              {typeof submitLabel === "function" ? submitLabel(preview) : submitLabel}
            </Button>
          </DialogFooter>
        </div>
      ) : (
        <DialogFooter>
          {!hasFields && state.pending && (
            <p role="status" className="mr-auto self-center text-muted">
              Working out what would change…
            </p>
          )}
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant="primary" pending={state.pending}>
            {previewLabel}
          </Button>
        </DialogFooter>
      )}
    </FormFrame>
  );
}
