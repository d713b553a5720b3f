import { type ReactNode, useState } from "react";
import { ActionForm, SubmitButton } from "./action-form.tsx";
import { Button } from "./button.tsx";
import { Dialog, DialogFooter, type DialogProps } from "./dialog.tsx";
import type { ActionTarget } from "./use-action.ts";

export interface ActionDialogProps<T> extends DialogProps, ActionTarget {
  submitLabel: string;
  /** Makes the submit button red. */
  destructive?: boolean;
  multipart?: boolean;
  onSuccess?: (value: T | undefined) => void;
  /** Keeps the dialog open to show what the action returned, such as a key shown only once. */
  renderResult?: (value: T) => ReactNode;
  children?: ReactNode;
}

/** A button that opens a form in a dialog, which closes when the action succeeds. */
export function ActionDialog<T = undefined>(props: ActionDialogProps<T>): ReactNode {
  return <Dialog {...props}>{(close) => <ActionDialogBody {...props} close={close} />}</Dialog>;
}

function ActionDialogBody<T>(props: ActionDialogProps<T> & { close: () => void }): ReactNode {
  const { intent, action, values, multipart, onSuccess, renderResult, close } = props;
  const [returned, setReturned] = useState<T>();

  function finish(value: T | undefined): void {
    if (renderResult && value !== undefined) setReturned(value);
    else close();

    onSuccess?.(value);
  }

  if (returned !== undefined) {
    return (
      <div className="flex flex-col gap-4">
        {renderResult?.(returned)}
        <DialogFooter>
          <Button variant="primary" onClick={close} autoFocus>
            Done
          </Button>
        </DialogFooter>
      </div>
    );
  }

  return (
    <ActionForm<T> {...{ intent, action, values, multipart }} onSuccess={finish}>
      {props.children}
      <DialogFooter>
        <Button onClick={close}>Cancel</Button>
        <SubmitButton variant={props.destructive ? "danger" : "primary"}>
          {props.submitLabel}
        </SubmitButton>
      </DialogFooter>
    </ActionForm>
  );
}
