import { createContext, type ReactNode, type RefObject } from "react";
import { FormError } from "./form-error.tsx";
import { HiddenFields } from "./hidden-fields.tsx";
import type { Action, ActionTarget } from "./use-action.ts";

export const FormStateContext = createContext<{
  pending: boolean;
  fieldErrors?: Record<string, string>;
}>({ pending: false });

interface FormFrameProps extends ActionTarget {
  state: Action<unknown>;
  formRef: RefObject<HTMLFormElement>;
  /** Needed when the form has a file field. */
  multipart?: boolean;
  className?: string;
  children: ReactNode;
}

/** The form element behind every action: hidden fields, the error, and state for its fields. */
export function FormFrame(props: FormFrameProps): ReactNode {
  const { state, formRef, action, multipart, className, children } = props;
  const error = state.result?.ok === false ? state.result.error : undefined;

  return (
    <state.Form
      ref={formRef}
      method="post"
      action={action}
      encType={multipart ? "multipart/form-data" : undefined}
      onSubmit={state.guardSubmit}
      preventScrollReset
      className={className ?? "flex flex-col gap-4"}
    >
      <HiddenFields {...props} />
      {error && <FormError error={error} formRef={formRef} />}
      <FormStateContext.Provider value={{ pending: state.pending, fieldErrors: error?.fields }}>
        {children}
      </FormStateContext.Provider>
    </state.Form>
  );
}
