import { Undo2 } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { Button, type ButtonStyle } from "#app/platform/ui/button.tsx";
import { CopyButton } from "#app/platform/ui/copy-button.tsx";

const TEXT = "col-start-1 row-start-1 whitespace-pre-wrap px-3 py-2.5 text-base sm:text-sm";

export function ReplyEditor({
  draft,
  variant,
}: { draft: string } & Pick<ButtonStyle, "variant">): ReactNode {
  const [text, setText] = useState(draft);
  const id = useId();

  return (
    <div className="min-w-0 self-start rounded-lg bg-neutral-soft p-3.5">
      <div data-page-actions className="mb-2 flex flex-wrap items-center justify-end gap-2">
        <label htmlFor={id} className="mr-auto font-medium text-[13px]">
          Reply to the customer
        </label>
        <CopyButton value={text} variant={variant}>
          Copy reply
        </CopyButton>
      </div>

      <div className="grid grid-cols-1">
        {/* A hidden copy gives the field the height of its text. */}
        <div
          aria-hidden
          className={`${TEXT} invisible border after:content-[attr(data-text)]`}
          data-text={`${text} `}
        />
        <textarea
          id={id}
          value={text}
          onChange={(event) => setText(event.target.value)}
          className={`control ${TEXT} resize-none overflow-hidden`}
        />
      </div>

      <div className="mt-2 flex min-h-7 items-center justify-between gap-2 text-[13px] text-muted">
        {text === draft ? "You can edit it before copying." : "Edited"}
        {text !== draft && (
          <Button size="sm" icon={Undo2} onClick={() => setText(draft)}>
            Back to the draft
          </Button>
        )}
      </div>
    </div>
  );
}
