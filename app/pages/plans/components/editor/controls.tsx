import { clsx } from "clsx";
import { type LucideIcon, Plus } from "lucide-react";
import { type ChangeEvent, type FormEvent, type ReactNode, useId, useState } from "react";
import type { Edit } from "#app/core/catalog/document.ts";
import { Button } from "#app/platform/ui/button.tsx";
import type { Option } from "#app/platform/ui/fields.tsx";
import { useTypedEdit } from "./use-editor.ts";

interface EditInputProps {
  label: string;
  value: string;
  toEdit: (typed: string) => Edit;
  /** Said in place of the catalogue's own message. */
  invalid?: string;
  placeholder?: string;
  list?: string;
  /** Makes it a box for code. */
  rows?: number;
  className?: string;
}

/** Applies each keystroke that leaves the catalogue sound. */
export function EditInput({
  label,
  value,
  toEdit,
  invalid,
  rows,
  className,
  ...rest
}: EditInputProps): ReactNode {
  const { problem, apply } = useTypedEdit();
  const [typed, setTyped] = useState<string | null>(null);
  const problemId = useId();
  const Control = rows ? "textarea" : "input";

  return (
    <div className={clsx("min-w-0", className)}>
      <Control
        {...rest}
        rows={rows}
        aria-label={label}
        aria-invalid={problem ? true : undefined}
        aria-describedby={problem && problemId}
        autoComplete="off"
        spellCheck={false}
        className={clsx("control block w-full", rows && "font-mono sm:text-[12.5px]")}
        value={typed ?? value}
        onChange={({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => {
          setTyped(target.value);
          apply(toEdit(target.value.trim()));
        }}
        onBlur={() => problem ?? setTyped(null)}
      />
      {problem && <Problem id={problemId}>{invalid ?? problem}</Problem>}
    </div>
  );
}

export function Problem({ id, children }: { id?: string; children: ReactNode }): ReactNode {
  return (
    <p
      id={id}
      role="alert"
      className="wrap-anywhere mt-1 whitespace-pre-line font-medium text-[13px] text-danger"
    >
      {children}
    </p>
  );
}

/** Text that is no number is passed on, so that the catalogue says what it expects. */
export function numberOrWord(typed: string): number | string | null {
  if (typed === "") return null;
  return /^\d+(\.\d+)?$/.test(typed) ? Number(typed) : typed.toLowerCase();
}

interface ChoiceProps {
  label: string;
  value: string;
  options: readonly Option[];
  onChange: (value: string) => void;
  className?: string;
}

export function Choice({ label, value, options, onChange, className }: ChoiceProps): ReactNode {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
      className={clsx("control max-w-full pr-7", className)}
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function IconButton(props: {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  onClick: () => void;
}): ReactNode {
  const { label, ...button } = props;
  return <Button {...button} aria-label={label} title={label} variant="ghost" size="sm" />;
}

interface AddFormProps {
  /** Names the box, and is its placeholder. */
  label: string;
  action: string;
  onAdd: (typed: string) => void;
  children?: ReactNode;
}

export function AddForm({ label, action, onAdd, children }: AddFormProps): ReactNode {
  const [typed, setTyped] = useState("");

  function add(event: FormEvent): void {
    event.preventDefault();
    if (typed.trim()) onAdd(typed.trim());
    setTyped("");
  }

  return (
    <form onSubmit={add} className="flex flex-wrap items-center gap-2">
      <input
        required
        aria-label={label}
        placeholder={label}
        maxLength={200}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        className="control w-56"
      />
      {children}
      <Button type="submit" icon={Plus}>
        {action}
      </Button>
    </form>
  );
}
