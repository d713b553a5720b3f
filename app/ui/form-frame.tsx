import { createContext, type ReactNode, type RefObject, useEffect, useState } from "react";
import { Callout } from "./callout.tsx";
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
  const [unplaced, setUnplaced] = useState<[string, string][]>([]);

  useEffect(() => {
    const form = formRef.current;
    if (!form) return;

    // A message about a field that this form does not show must still be read.
    const placed = [...form.querySelectorAll<HTMLElement>("[data-error-for]")].map(
      (element) => element.dataset.errorFor,
    );
    setUnplaced(
      Object.entries(error?.fields ?? {}).filter(
        ([name, message]) => !placed.includes(name) && message !== error?.message,
      ),
    );

    if (!error) return;

    form.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
    form.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error, formRef]);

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
      {error && (
        <div className="col-span-full w-full">
          <Callout tone="danger" role="alert">
            {error.message}
            {unplaced.map(([name, message]) => (
              <p key={name}>{message}</p>
            ))}
          </Callout>
        </div>
      )}
      <FormStateContext.Provider value={{ pending: state.pending, fieldErrors: error?.fields }}>
        {children}
      </FormStateContext.Provider>
    </state.Form>
  );
}
