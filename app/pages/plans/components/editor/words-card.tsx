import { ArrowRight, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { offersOf, setSetting } from "#app/core/catalog/edits.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { capitalised } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import type { Option } from "#app/platform/ui/fields.tsx";
import { AddForm, Choice, IconButton } from "./controls.tsx";
import { useEditor } from "./use-editor.ts";

export const statusInWords = (status: string): string => capitalised(status.replaceAll("_", " "));

const STATUSES = [
  ...KNOWN_STATUSES.map((value) => ({ value, label: statusInWords(value) })),
  { value: "none", label: "No subscription" },
];

export function WordsCard(): ReactNode {
  const plans = [
    ...offersOf(useEditor().catalog).map(({ key, name }) => ({ value: key, label: name })),
    { value: "none", label: "No plan" },
  ];

  return (
    <Card
      title="Your app's words"
      description="A word that is already a plan's name, or one of Stripe's statuses, needs no entry."
    >
      <div className="grid gap-x-10 gap-y-6 xl:grid-cols-2">
        <Words section="plans" noun="plan" meanings={plans} />
        <Words section="statuses" noun="status" meanings={STATUSES} />
      </div>
    </Card>
  );
}

function Words(props: {
  section: "plans" | "statuses";
  noun: string;
  meanings: Option[];
}): ReactNode {
  const { section, noun, meanings } = props;
  const { catalog, apply } = useEditor();
  const [next, setNext] = useState(meanings[0]?.value ?? "none");
  const set = (word: string, meaning: string | null): void =>
    apply(setSetting(["product", section], word, meaning));

  // A file may give a meaning that we would not offer.
  const including = (value: string): Option[] =>
    meanings.some((one) => one.value === value) ? meanings : [...meanings, { value, label: value }];

  return (
    <div className="min-w-0 space-y-2">
      <h3 className="font-medium">For {section}</h3>
      {Object.entries(catalog.product?.[section] ?? {}).map(([word, meaning]) => (
        <div key={word} className="flex items-center gap-2">
          <span className="wrap-anywhere w-50 font-mono text-[13px]">{word}</span>
          <ArrowRight aria-hidden className="size-4 shrink-0 text-muted" />
          <Choice
            label={`The ${noun} ${word} means`}
            value={meaning}
            options={including(meaning)}
            onChange={(chosen) => set(word, chosen)}
            className="w-40"
          />
          <IconButton
            label={`Remove the ${noun} word ${word}`}
            icon={X}
            onClick={() => set(word, null)}
          />
        </div>
      ))}
      <AddForm label={`A word for a ${noun}`} action="Add" onAdd={(word) => set(word, next)}>
        <Choice
          label={`The new ${noun} word means`}
          value={next}
          options={meanings}
          onChange={setNext}
          className="w-40"
        />
      </AddForm>
    </div>
  );
}
