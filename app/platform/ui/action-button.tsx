import type { ReactNode } from "react";
import { Button, type ButtonStyle } from "./button.tsx";
import { HiddenFields } from "./hidden-fields.tsx";
import { useToast } from "./toast.tsx";
import { type ActionTarget, useAction } from "./use-action.ts";

interface ActionButtonProps<T> extends ActionTarget, ButtonStyle {
  disabled?: boolean;
  "aria-label"?: string;
  onSuccess?: (value: T | undefined) => void;
  children: ReactNode;
}

/** An action with no fields. Its outcome, good or bad, is shown as a toast. */
export function ActionButton<T = undefined>(props: ActionButtonProps<T>): ReactNode {
  const { intent, action, values, onSuccess, ...button } = props;
  const toast = useToast();
  const { Form, pending, guardSubmit } = useAction<T>({
    onSuccess,
    onError: (error) => toast(error.message, "danger"),
  });

  return (
    <Form
      method="post"
      action={action}
      onSubmit={guardSubmit}
      preventScrollReset
      className="contents"
    >
      <HiddenFields intent={intent} values={values} />
      <Button {...button} type="submit" pending={pending} />
    </Form>
  );
}
