import { z } from "zod";
import { storable } from "./text.ts";

export interface Page<Row> {
  data: Row[];
  /** The cursor of the next page; null on the last. */
  next: string | null;
}

const keySchema = z.union([z.string().overwrite(storable), z.number()]);

/** The sort value and id of the last row shown. */
export type Cursor = [sortValue: string | number, id: string | number];

export const encodeCursor = (cursor: Cursor): string =>
  Buffer.from(JSON.stringify(cursor)).toString("base64url");

const cursorInput = z.string().transform((text, context): Cursor => {
  try {
    return z
      .tuple([keySchema, keySchema])
      .parse(JSON.parse(Buffer.from(text, "base64url").toString()));
  } catch {
    context.addIssue("Not a cursor from this list; use the `next` of the page before");
    return z.NEVER;
  }
});

export const MAX_PAGE_SIZE = 200;

/** Extend this with a list's filters. */
export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(50),
  cursor: cursorInput.optional(),
  order: z.enum(["asc", "desc"]).default("desc"),
});

export type PageQuery = z.output<typeof pageQuery>;

export const firstPage = (limit: number): PageQuery => ({ limit, order: "desc" });

export const pageOf = <Row extends z.ZodType>(
  row: Row,
): z.ZodObject<{ data: z.ZodArray<Row>; next: z.ZodNullable<z.ZodString> }> =>
  z.object({ data: z.array(row), next: z.string().nullable() });

/** Each page of a list, read only when the one before is used up. */
export async function* everyPage<Row>(
  readPage: (query: PageQuery) => Promise<Page<Row>>,
  { limit, order }: Omit<PageQuery, "cursor">,
): AsyncGenerator<Row[]> {
  let cursor: Cursor | undefined;
  do {
    const page = await readPage({ limit, cursor, order });
    yield page.data;
    cursor = page.next ? cursorInput.parse(page.next) : undefined;
  } while (cursor);
}

/** Every row of a list, a page at a time, for exports. */
export async function* everyRow<Row>(
  readPage: (query: PageQuery) => Promise<Page<Row>>,
  order: PageQuery["order"] = "desc",
): AsyncGenerator<Row> {
  for await (const rows of everyPage(readPage, { limit: MAX_PAGE_SIZE, order })) yield* rows;
}
