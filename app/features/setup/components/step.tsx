import { Circle, CircleAlert, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "#app/platform/ui/badge.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";

export interface Step {
  title: string;
  isDone: boolean;
  /** It has been tried, and does not work. */
  isFault?: boolean;
  isOptional?: boolean;
  text: string;
  action?: ReactNode;
  detail?: ReactNode;
}

const MARKS = {
  done: { Icon: CircleCheck, label: "Done", colour: "text-success" },
  toDo: { Icon: Circle, label: "To do", colour: "text-muted" },
  fault: { Icon: CircleAlert, label: "Fault", colour: "text-danger" },
};

export function StepRow({
  title,
  isDone,
  isFault,
  isOptional,
  text,
  action,
  detail,
}: Step): ReactNode {
  const unfinished = isFault ? MARKS.fault : MARKS.toDo;
  const { Icon, label, colour } = isDone ? MARKS.done : unfinished;

  return (
    <li className="flex gap-3 px-4 py-3.5 sm:px-5">
      <Icon role="img" aria-label={label} className={`mt-0.5 size-5 shrink-0 ${colour}`} />
      <div className="min-w-0 flex-1 space-y-3">
        <div className="flex flex-wrap items-center gap-x-6 gap-y-2">
          <div className="wrap-anywhere min-w-0 flex-1 basis-64">
            <h3 className="font-medium">
              {title} {isFault && <Badge tone="danger">Fault</Badge>}
              {isOptional && !isFault && <Badge>Optional</Badge>}
            </h3>
            <p className="text-muted">{withCode(text)}</p>
          </div>
          {action}
        </div>
        {detail}
      </div>
    </li>
  );
}
