import { type ReactNode, type RefObject, useEffect, useRef, useState } from "react";
import { distinct } from "#app/platform/lib/groups.ts";
import type { ActionError } from "./action-result.ts";
import { Callout } from "./callout.tsx";

/** What the fields do not already say. A fault in a field that is not on screen must be read too. */
function messagesLeft({ message, fields = {} }: ActionError, placed: unknown[]): string[] {
  const errors = Object.entries(fields);
  const unplaced = errors.filter(([name]) => !placed.includes(name)).map(([, error]) => error);
  const restatesFields = errors.length > 0 && errors.every(([, error]) => message.includes(error));

  if (restatesFields && unplaced.length === 0) return [];

  return distinct([message, ...unplaced.filter((error) => !message.includes(error))]);
}

interface FormErrorProps {
  error: ActionError;
  formRef: RefObject<HTMLFormElement>;
}

/** Shows an action's refusal, and moves the focus to the first field at fault. */
export function FormError({ error, formRef }: FormErrorProps): ReactNode {
  const [messages, setMessages] = useState<string[]>([]);
  const box = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const notes = formRef.current?.querySelectorAll<HTMLElement>("[data-error-for]") ?? [];
    const placed = [...notes].map(({ dataset }) => dataset.errorFor);

    setMessages(messagesLeft(error, placed));
  }, [error, formRef]);

  useEffect(() => {
    if (messages.length > 0) box.current?.scrollIntoView({ block: "nearest" });

    formRef.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [messages, formRef]);

  if (messages.length === 0) return null;

  return (
    <div ref={box} className="col-span-full w-full">
      <Callout tone="danger" role="alert">
        {messages.map((message) => (
          <p key={message}>{message}</p>
        ))}
      </Callout>
    </div>
  );
}
