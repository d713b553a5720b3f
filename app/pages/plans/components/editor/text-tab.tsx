import { type ReactNode, useState } from "react";
import { readSource } from "#app/core/catalog/document.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { DownloadButton } from "../change-dialog.tsx";
import { Problem } from "./controls.tsx";
import { useEditor, useTypedEdit } from "./use-editor.ts";

export function TextTab(): ReactNode {
  const [typed, setTyped] = useState(useEditor().text);
  const { problem, replace } = useTypedEdit();

  return (
    <Card
      title="The same, as inspector.yaml"
      description="Grace, refunds and the other settings are edited here. You can also paste a whole file."
      actions={<DownloadButton text={typed} />}
    >
      <textarea
        aria-label="inspector.yaml"
        aria-invalid={problem ? true : undefined}
        rows={26}
        spellCheck={false}
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          replace(readSource(target.value));
        }}
        className="control block w-full font-mono sm:text-[12.5px]"
      />
      {problem && <Problem>{problem}</Problem>}
    </Card>
  );
}
