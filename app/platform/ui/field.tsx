import { clsx } from "clsx";
import { type ReactNode, useContext, useId } from "react";
import { FormStateContext } from "./form-frame.tsx";

export interface FieldProps {
  name: string;
  label: ReactNode;
  hint?: ReactNode;
  /** Inside an action's form, the action's message for this name is shown without this prop. */
  error?: string;
  className?: string;
}

interface ControlAttributes {
  id: string;
  name: string;
  "aria-invalid": true | undefined;
  "aria-describedby": string | undefined;
}

/** Ties a control to its hint and error, which the caller places as `notes`. */
export function useField({ name, hint, error }: FieldProps): {
  control: ControlAttributes;
  notes: ReactNode;
} {
  const id = useId();
  const { fieldErrors } = useContext(FormStateContext);
  const message = error ?? fieldErrors?.[name];
  const notesId = message || hint ? `${id}-notes` : undefined;

  return {
    control: { id, name, "aria-invalid": message ? true : undefined, "aria-describedby": notesId },
    notes: notesId && (
      <div id={notesId} className="space-y-0.5 text-[13px]">
        {message && (
          <p role="alert" data-error-for={name} className="font-medium text-danger">
            {message}
          </p>
        )}
        {hint && <p className="text-muted">{hint}</p>}
      </div>
    ),
  };
}

/** A label above a control, with its hint and error below. */
export function Field(
  props: FieldProps & { children: (control: ControlAttributes) => ReactNode },
): ReactNode {
  const { control, notes } = useField(props);

  return (
    <div className={clsx("flex min-w-0 flex-col gap-1.5", props.className)}>
      <label htmlFor={control.id} className="font-medium">
        {props.label}
      </label>
      {props.children(control)}
      {notes}
    </div>
  );
}
