import { type ComponentPropsWithoutRef, type ReactNode, useState } from "react";
import { Field, type FieldProps } from "./field.tsx";
import { formatInputValue, type Instant, toMillis } from "./time-format.ts";
import { useViewerClock } from "./viewer-clock.tsx";

function toIso(at: Instant | null | undefined): string {
  return at && !Number.isNaN(toMillis(at)) ? new Date(at).toISOString() : "";
}

interface DateTimeInputProps
  extends Omit<ComponentPropsWithoutRef<"input">, "value" | "onChange" | "min" | "max"> {
  /** An ISO time, or "" for none. */
  value: string;
  onChange: (iso: string) => void;
}

/** Shows the viewer's wall clock, and speaks ISO UTC to its caller. */
export function DateTimeInput({ value, onChange, ...attributes }: DateTimeInputProps): ReactNode {
  const { timeZone } = useViewerClock();

  // Kept as typed: rewriting a half-typed year, or an hour that the clocks skip, fights the typist.
  const [typed, setTyped] = useState("");
  const converted = toIso(value) && formatInputValue(value, timeZone);

  return (
    <input
      {...attributes}
      type="datetime-local"
      max="9999-12-31T23:59"
      value={toIso(typed) === value ? typed : converted}
      onChange={({ target }) => {
        setTyped(target.value);
        onChange(toIso(target.value));
      }}
    />
  );
}

interface DateTimeFieldProps extends FieldProps {
  defaultValue?: Instant | null;
  /** Set with `onChange` when something else, such as a preset button, also changes the time. */
  value?: Instant | null;
  onChange?: (iso: string) => void;
  required?: boolean;
}

/** Submits ISO UTC, or "" when empty. */
export function DateTimeField(props: DateTimeFieldProps): ReactNode {
  const { timeZone } = useViewerClock();
  const [chosen, setChosen] = useState(toIso(props.defaultValue));
  const iso = props.value === undefined ? chosen : toIso(props.value);

  const hint = (
    <>
      {props.hint} Times are in {timeZone.replaceAll("_", " ")}.
    </>
  );

  return (
    <Field {...props} hint={hint}>
      {({ name, ...control }) => (
        <>
          <DateTimeInput
            {...control}
            required={props.required}
            value={iso}
            onChange={(next) => {
              setChosen(next);
              props.onChange?.(next);
            }}
            className="control"
          />
          <input type="hidden" name={name} value={iso} />
        </>
      )}
    </Field>
  );
}
