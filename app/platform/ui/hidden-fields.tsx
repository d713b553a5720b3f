import type { ReactNode } from "react";
import { distinct } from "#app/platform/lib/groups.ts";
import type { ActionTarget } from "./use-action.ts";

export function HiddenFields({ intent, values }: ActionTarget): ReactNode {
  return Object.entries({ ...values, intent }).flatMap(([name, value]) =>
    distinct([value ?? []].flat()).map((item) => (
      <input key={`${name}=${item}`} type="hidden" name={name} value={item} />
    )),
  );
}
