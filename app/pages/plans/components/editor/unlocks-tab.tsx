import { type ReactNode, useState } from "react";
import { type Edit, removeValue, setValue } from "#app/core/catalog/document.ts";
import { WRITE_PARAMETERS, type WriteParameter } from "#app/core/catalog/product-section.ts";
import { NEEDS_STATEMENT, WriteRole } from "#app/features/setup/components/write-role.tsx";
import { draftedMapping } from "#app/features/setup/drafted-mapping.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Disclosure } from "#app/platform/ui/disclosure.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { RadioGroupField, TextField } from "#app/platform/ui/fields.tsx";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { Installation } from "../../editor.server.ts";
import { Problem } from "./controls.tsx";
import { useEditor, useTypedEdit } from "./use-editor.ts";

const MODES = [
  {
    value: "off",
    label: "Never write",
    description: "An unlock reaches your app only if your app asks the inspector.",
  },
  {
    value: "manual",
    label: "Write only when someone confirms it",
    description: "A repair, an unlock or a sync in the console, each with a preview.",
  },
  {
    value: "unlocks",
    label: "Also write unlocks",
    description: "An unlock is written at once, and undone when it ends. Start here.",
  },
  {
    value: "follow",
    label: "Also follow Stripe",
    description:
      "A change that your own webhook handler missed is written too, a downgrade included.",
  },
];

const COLUMN_LABELS: Record<WriteParameter, string> = {
  account_id: "The account's id",
  plan: "Plan",
  plan_name: "Plan, by its display name",
  price_id: "Stripe price id",
  product_id: "Stripe product id",
  status: "Status",
  has_access: "Whether it has paid access",
  quantity: "Quantity",
  period_end: "End of the paid period",
  stripe_customer_id: "Stripe customer id",
  stripe_subscription_id: "Stripe subscription id",
};

const USUAL: WriteParameter[] = ["account_id", "plan", "status"];

interface WriteForm {
  mode: string;
  table: string;
  columns: Partial<Record<string, string>>;
}

/** Key by key, so that the section's other settings stay. */
const setWrite =
  ({ mode, table, columns }: WriteForm, needsMap: boolean): Edit =>
  (document) => {
    const section = ["product", "write"];
    const named = Object.entries(columns).filter(([, column]) => column?.trim());

    setValue(document, section, "mode", mode);
    if (needsMap) {
      setValue(document, section, "table", table);
      setValue(document, section, "columns", Object.fromEntries(named));
    }
    if (mode === "off") removeValue(document, ["product"], "write");
  };

export function UnlocksTab(installation: Installation): ReactNode {
  if (!useEditor().catalog.product) {
    return (
      <Card>
        <EmptyState
          title="Your app's data is not mapped yet"
          description="The inspector must be able to read an account before it may write one."
          action={<LinkButton to="?tab=mapping">Map your app's data</LinkButton>}
        />
      </Card>
    );
  }

  return (
    <>
      <WriteCard {...installation} />
      <Card title="The right to write">
        <WriteRole {...installation} />
      </Card>
    </>
  );
}

function WriteCard({ drafting }: Installation): ReactNode {
  const { product } = useEditor().catalog;
  const { preset, write } = product ?? {};
  const { problem, apply } = useTypedEdit();
  const { isInUse, needsStatement } = draftedMapping(drafting.draft, product);
  const map = write ?? (isInUse ? drafting.draft?.write : null);
  const [form, setForm] = useState<WriteForm>({
    mode: write?.mode ?? "off",
    table: map?.table ?? "",
    columns: map?.columns ?? {},
  });
  // Neither a preset nor a file's own statement takes a map.
  const [needsMap] = useState(Boolean(write?.table) || !(preset || write?.sql));

  function change(changed: Partial<WriteForm>): void {
    const next = { ...form, ...changed };
    setForm(next);
    apply(setWrite(next, needsMap));
  }

  return (
    <Card
      title="Writing to your app's database"
      description="The inspector changes one account at a time, and writes nothing when in doubt."
    >
      <div className="space-y-5">
        {needsStatement && !write && <Callout tone="warning">{withCode(NEEDS_STATEMENT)}</Callout>}
        <RadioGroupField
          name="mode"
          label="What may be written"
          options={MODES}
          value={form.mode}
          onChange={(mode) => change({ mode })}
        />
        {form.mode !== "off" && needsMap && <ColumnMap {...form} onChange={change} />}
        {form.mode !== "off" && !needsMap && (
          <Callout>
            {write?.sql
              ? "The statement in product.write.sql makes the write."
              : `The ${preset} preset knows which columns to write.`}
          </Callout>
        )}
        {problem && (
          <Problem>
            {needsMap
              ? "Name the table, the column with the account's id, and at least one column to write."
              : problem}
          </Problem>
        )}
      </div>
    </Card>
  );
}

function ColumnMap({
  table,
  columns,
  onChange,
}: WriteForm & { onChange: (changed: Partial<WriteForm>) => void }): ReactNode {
  const [shown] = useState(
    WRITE_PARAMETERS.filter((name) => USUAL.includes(name) || columns[name]),
  );
  const fields = (names: WriteParameter[]): ReactNode => (
    <div className="grid gap-4 sm:grid-cols-3">
      {names.map((name) => (
        <TextField
          key={name}
          name={name}
          label={COLUMN_LABELS[name]}
          placeholder={name === "account_id" ? undefined : "Not written"}
          value={columns[name] ?? ""}
          onChange={({ target }) => onChange({ columns: { ...columns, [name]: target.value } })}
        />
      ))}
    </div>
  );

  return (
    <>
      <TextField
        name="table"
        label="Table"
        hint="Below, name its column for each value. No other column is touched."
        value={table}
        onChange={({ target }) => onChange({ table: target.value })}
        className="max-w-md"
      />
      {fields(shown)}
      <Disclosure label="More columns">
        {fields(WRITE_PARAMETERS.filter((name) => !shown.includes(name)))}
      </Disclosure>
    </>
  );
}
