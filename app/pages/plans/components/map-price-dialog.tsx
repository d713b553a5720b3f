import type { ReactNode } from "react";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Option, RadioGroupField, SelectField } from "#app/platform/ui/fields.tsx";
import { CHANGE_ROUTE, ChangeDialog } from "./change-dialog.tsx";
import { useAnswer } from "./use-answer.ts";

/** As an `unmapped_price` finding holds them: each is one id, or several with commas. */
interface Unmapped {
  price?: unknown;
  product?: unknown;
}

const idsIn = (list: unknown): string[] =>
  distinct(
    String(list ?? "")
      .split(", ")
      .filter(Boolean),
  );

export function MapPriceDialog({ price, product }: Unmapped): ReactNode {
  const names = [
    ...idsIn(price).map((id) => ({ value: id, label: `Only ${id}` })),
    ...idsIn(product).map((id) => ({
      value: id,
      label: `Every price of ${id}`,
      description: "New prices of this product are then known too.",
    })),
  ];

  return (
    <ChangeDialog
      previewIntent="previewPrice"
      label="Map this price"
      title="Map this price"
      description="Say what it buys. This holds for every account that pays it."
      size="sm"
      variant="primary"
    >
      <Target />
      <RadioGroupField
        name="name"
        label="Applies to"
        options={names}
        defaultValue={names[0]?.value}
        required
      />
    </ChangeDialog>
  );
}

function Target(): ReactNode {
  const { value = [], problem } = useAnswer<Option[]>(CHANGE_ROUTE, "priceTargets");
  return (
    <SelectField
      name="gives"
      label="It buys"
      placeholder="Choose…"
      options={value}
      error={problem}
      required
    />
  );
}
