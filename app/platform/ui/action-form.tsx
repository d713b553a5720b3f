import { type ReactNode, useContext, useRef } from "react";
import { Button, type ButtonStyle } from "./button.tsx";
import { FormFrame, FormStateContext } from "./form-frame.tsx";
import { type ActionTarget, useAction } from "./use-action.ts";

interface ActionFormProps<T> extends ActionTarget {
  /** Adds a submit button after the fields. Leave it out to place a `SubmitButton` yourself. */
  submitLabel?: string;
  forbidden?: string | null;
  /** Needed when the form has a file field. */
  multipart?: boolean;
  resetOnSuccess?: boolean;
  onSuccess?: (value: T | undefined) => void;
  /** Shown under the form once the action has returned a value. */
  renderResult?: (value: T) => ReactNode;
  className?: string;
  children?: ReactNode;
}

/** Posts without leaving the page, so whatever was typed is still there after an error. */
export function ActionForm<T = undefined>(props: ActionFormProps<T>): ReactNode {
  const { submitLabel, forbidden, resetOnSuccess, onSuccess, renderResult, children } = props;
  const formRef = useRef<HTMLFormElement>(null);

  const state = useAction<T>({
    onSuccess(value) {
      if (resetOnSuccess) formRef.current?.reset();
      onSuccess?.(value);
    },
  });
  const value = state.result?.ok ? state.result.value : undefined;

  return (
    <FormFrame {...props} state={state} formRef={formRef}>
      {children}
      {submitLabel && (
        <div>
          <SubmitButton forbidden={forbidden}>{submitLabel}</SubmitButton>
        </div>
      )}
      {value !== undefined && renderResult?.(value)}
    </FormFrame>
  );
}

export function SubmitButton(props: ButtonStyle & { children: ReactNode }): ReactNode {
  const { pending } = useContext(FormStateContext);

  return <Button {...props} type="submit" variant={props.variant ?? "primary"} pending={pending} />;
}
