import { Download, FileCode } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { Button } from "#app/platform/ui/button.tsx";
import { CodeBlock } from "#app/platform/ui/code-block.tsx";
import type { Draft } from "../draft/draft.server.ts";

const FILE_NAME = "inspector.yaml";

export function DraftDialog({ isNext }: { isNext: boolean }): ReactNode {
  return (
    <ActionDialog<Draft>
      intent="draft"
      label="Draft inspector.yaml"
      icon={FileCode}
      size="sm"
      variant={isNext ? "primary" : "secondary"}
      forbidden={useForbidden("configure")}
      title="Draft inspector.yaml"
      description="From Stripe's products, prices and features, and your product's tables. Nothing changes until you save the file and restart the server."
      submitLabel="Read Stripe"
      renderResult={(draft) => <Drafted {...draft} />}
      wide
    />
  );
}

function Drafted({ text, remarks }: Draft): ReactNode {
  return (
    <>
      <div className="flex flex-wrap items-center gap-3">
        <p className="min-w-0 flex-1 basis-64">{remarks.join(" ")}</p>
        <Button icon={Download} onClick={() => download(text)}>
          Download
        </Button>
      </div>
      <CodeBlock code={text} label={FILE_NAME} />
    </>
  );
}

function download(text: string): void {
  const href = `data:application/yaml;charset=utf-8,${encodeURIComponent(text)}`;
  Object.assign(document.createElement("a"), { href, download: FILE_NAME }).click();
}
