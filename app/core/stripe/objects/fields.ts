import { z } from "zod";
import { fromEpochSeconds } from "#app/platform/lib/instants.ts";
import { storable, storableJson } from "#app/platform/lib/text.ts";

/** Stripe leaves a field out or makes it null, depending on the version. Both read as null. */
export const maybe = <Schema extends z.ZodType>(schema: Schema) =>
  schema.nullish().transform((value) => value ?? null);

export const text = z.string().overwrite(storable);

export const id = text.min(1).max(255);

const LAST_SECOND_OF_9999 = 253_402_300_799;

export const time = maybe(z.number().min(0).max(LAST_SECOND_OF_9999).transform(fromEpochSeconds));

/** A link to another object, which is that whole object when it was expanded. */
export const reference = z.union([id, z.object({ id }).transform((object) => object.id)]);

export const maybeReference = z.preprocess((value) => value || null, maybe(reference));

/** An expanded object, or null where Stripe sent only its id. */
export const expanded = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (typeof value === "string" ? null : value), maybe(schema));

export const metadata = z.preprocess(
  (value) => (Array.isArray(value) ? {} : (value ?? {})),
  z.record(z.string(), z.coerce.string()).transform(storableJson),
);

type Present<Fields> = {
  [Key in keyof Fields]?: Exclude<Fields[Key], null | undefined | false>;
};

/** For optional fields: those of these that have a value. */
export const present = <Fields extends object>(fields: Fields): Present<Fields> =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value)) as Present<Fields>;

/** A list inside another object, which holds only its first few items. */
export const embeddedList = <Item>(item: z.ZodType<Item>): z.ZodType<List<Item>> =>
  z.object({ data: z.array(item).default([]), has_more: z.boolean().default(false) });

export interface List<Item> {
  data: Item[];
  has_more: boolean;
}

/** A whole response. Its `object` is checked because the SDK resolves some failures as data. */
export const listOf = <Item>(item: z.ZodType<Item>): z.ZodType<List<Item>> =>
  z.object({ object: z.literal("list"), data: z.array(item), has_more: z.boolean() });
