import type { Json } from "../state/objects.ts";
import { refusal } from "./errors.ts";
import type { Query } from "./query.ts";

const CLAUSE = /^([\w.]+):"([^"]*)"$/;

/** Stripe's search, as far as exact matches on these `fields`, joined by OR. It never lags. */
export function search(objects: Json[], fields: string[], query: Query): Json {
  const clauses = (query.text("query") ?? "").split(" OR ").map((clause) => {
    const [, field = "", value = ""] = CLAUSE.exec(clause) ?? [];
    if (!fields.includes(field)) throw refusal(400, { message: `Cannot search by ${clause}.` });
    return { path: field.split("."), value: value.toLowerCase() };
  });

  const valueAt = (object: Json, path: string[]): unknown =>
    path.reduce<unknown>((inner, key) => (inner as Json | null | undefined)?.[key], object);
  const found = objects.filter((object) =>
    clauses.some(({ path, value }) => String(valueAt(object, path)).toLowerCase() === value),
  );

  const limit = query.integer("limit") ?? 10;
  return { object: "search_result", data: found.slice(0, limit), has_more: found.length > limit };
}
