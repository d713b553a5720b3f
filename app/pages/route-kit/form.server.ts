import { z } from "zod";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";

const MAX_FORM_MEGABYTES = 5;
const MAX_FORM_BYTES = MAX_FORM_MEGABYTES * 1024 * 1024;

type FieldValue = string | File;

export type Fields = Record<string, FieldValue | FieldValue[]>;

/** For a field that may be sent any number of times, such as a list of ticked rows. */
export const repeated = <Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> =>
  z.preprocess((value) => [value ?? []].flat(), z.array(item));

/** The offers that were ticked in a preview's notices. */
export const accepted = repeated(z.string().max(5000));

/** A blank field is absent, and a name that repeats gives an array. */
export function fieldsOf(entries: Iterable<[string, FieldValue]>): Fields {
  const byName = new Map<string, FieldValue[]>();

  for (const [name, value] of entries) {
    if (isBlank(value)) continue;
    const values = byName.get(name) ?? [];
    values.push(value);
    byName.set(name, values);
  }

  return Object.fromEntries(
    [...byName].map(([name, values]) => [name, values.length > 1 ? values : (values[0] ?? "")]),
  );
}

// An untouched file field is sent as a file with no name and no content.
const isBlank = (value: FieldValue): boolean =>
  typeof value === "string" ? value.trim() === "" : value.size === 0 && !value.name;

export async function readForm(request: Request): Promise<Outcome<Fields>> {
  const chunks: Uint8Array[] = [];
  let size = 0;

  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size <= MAX_FORM_BYTES) chunks.push(chunk);
    // Some excess is read and dropped, as a browser cut off in mid-send never sees the answer.
    else if (size > MAX_FORM_BYTES * 8) break;
  }
  if (size > MAX_FORM_BYTES) {
    return refuse("too_large", `A form may hold ${MAX_FORM_MEGABYTES} MB, files included.`);
  }

  try {
    const form = await new Response(Buffer.concat(chunks), { headers: request.headers }).formData();
    return succeed(fieldsOf(form));
  } catch {
    return refuse("invalid_request", "The request is not a form.");
  }
}
