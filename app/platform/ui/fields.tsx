import { clsx } from "clsx";
import type { ComponentPropsWithoutRef, ElementType, ReactNode } from "react";
import { Field, type FieldProps, useField } from "./field.tsx";

type Props<Tag extends ElementType> = FieldProps & Omit<ComponentPropsWithoutRef<Tag>, "children">;

export interface Option {
  value: string;
  label: string;
}

/** Separates what describes the field from the attributes that its element takes. */
function split<P extends FieldProps>(props: P): [FieldProps, Omit<P, keyof FieldProps>] {
  const { name, label, hint, error, className, ...attributes } = props;

  return [{ name, label, hint, error, className }, attributes];
}

export function TextField(props: Props<"input">): ReactNode {
  const [field, attributes] = split(props);

  return (
    <Field {...field}>
      {(control) => <input autoComplete="off" {...attributes} {...control} className="control" />}
    </Field>
  );
}

export function TextareaField(props: Props<"textarea">): ReactNode {
  const [field, attributes] = split(props);

  return (
    <Field {...field}>
      {(control) => <textarea rows={3} {...attributes} {...control} className="control" />}
    </Field>
  );
}

interface SelectProps extends Props<"select"> {
  options: readonly Option[];
  /** The label of a first, empty option. */
  placeholder?: string;
}

export function SelectField({ options, placeholder, ...props }: SelectProps): ReactNode {
  const [field, attributes] = split(props);

  return (
    <Field {...field}>
      {(control) => (
        <select {...attributes} {...control} className="control pr-7">
          {placeholder && <option value="">{placeholder}</option>}
          {options.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

/** Its form needs `multipart`. */
export function FileField(props: Props<"input">): ReactNode {
  const [field, attributes] = split(props);

  return (
    <Field {...field}>
      {(control) => (
        <input
          {...attributes}
          {...control}
          type="file"
          className="control cursor-pointer p-1.5 text-muted file:mr-3 file:rounded file:bg-neutral-soft file:px-2.5 file:py-1 file:font-medium file:text-ink"
        />
      )}
    </Field>
  );
}

export function CheckboxField(props: Props<"input">): ReactNode {
  const [field, attributes] = split(props);
  const { control, notes } = useField(field);

  return (
    <div className={clsx("flex gap-2.5", field.className)}>
      <input {...attributes} {...control} type="checkbox" className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0">
        <label htmlFor={control.id} className="font-medium">
          {field.label}
        </label>
        {notes}
      </div>
    </div>
  );
}

interface RadioGroupProps extends FieldProps {
  options: readonly (Option & { description?: ReactNode; disabled?: boolean })[];
  value?: string;
  defaultValue?: string;
  onChange?: (value: string) => void;
  required?: boolean;
  /** Lays short options side by side. */
  inline?: boolean;
}

export function RadioGroupField(props: RadioGroupProps): ReactNode {
  const { label, options, value, defaultValue, onChange, required, inline, className } = props;
  const { control, notes } = useField(props);

  return (
    <fieldset
      aria-describedby={control["aria-describedby"]}
      className={clsx("min-w-0 space-y-1.5", className)}
    >
      <legend className="font-medium">{label}</legend>
      <div className={clsx("flex gap-2", inline ? "flex-wrap" : "flex-col")}>
        {options.map((option) => (
          <label
            key={option.value}
            className="flex cursor-pointer gap-2.5 rounded-md border border-line-strong px-3 py-2 has-disabled:cursor-not-allowed has-checked:border-accent has-checked:bg-accent-soft has-disabled:opacity-60"
          >
            <input
              type="radio"
              name={control.name}
              value={option.value}
              required={required}
              disabled={option.disabled}
              {...(value === undefined
                ? { defaultChecked: option.value === defaultValue }
                : { checked: option.value === value })}
              onChange={() => onChange?.(option.value)}
              className="mt-0.5 size-4 shrink-0"
            />
            <span>
              <span className="font-medium">{option.label}</span>
              {option.description && (
                <span className="block text-[13px] text-muted">{option.description}</span>
              )}
            </span>
          </label>
        ))}
      </div>
      {notes}
    </fieldset>
  );
}
