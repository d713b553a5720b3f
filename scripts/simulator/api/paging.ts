import { missing, refusal } from "./errors.ts";
import type { Query } from "./query.ts";

export interface Listing<T> {
  /** Oldest first. Pages run the other way. */
  candidates: readonly T[];
  filters?: Array<(object: T) => boolean>;
}

interface Pageable {
  id: string;
  created?: number;
}

export function page<T extends Pageable>(
  { candidates, filters = [] }: Listing<T>,
  query: Query,
): { data: T[]; hasMore: boolean } {
  const limit = query.integer("limit") ?? 10;
  if (limit < 1 || limit > 100) {
    throw refusal(400, { message: "The limit must be from 1 to 100.", param: "limit" });
  }

  const after = cursor(candidates, query, "starting_after");
  const before = cursor(candidates, query, "ending_before");
  if (after !== undefined && before !== undefined) {
    throw refusal(400, { message: "Pass only one of starting_after and ending_before." });
  }

  const conditions = [createdFilter(query), ...filters];
  const step = before === undefined ? -1 : 1;
  const found: T[] = [];

  for (let at = (before ?? after ?? candidates.length) + step; found.length <= limit; at += step) {
    const object = candidates[at];
    if (!object) break;
    if (conditions.every((holds) => holds(object))) found.push(object);
  }

  const data = found.slice(0, limit);

  return { data: step === 1 ? data.reverse() : data, hasMore: found.length > limit };
}

function cursor(candidates: readonly Pageable[], query: Query, name: string): number | undefined {
  const id = query.text(name);
  if (id === undefined) return undefined;

  const position = candidates.findLastIndex((object) => object.id === id);
  if (position === -1) throw missing("object", id, name);

  return position;
}

function createdFilter(query: Query): (object: Pageable) => boolean {
  const exactly = query.integer("created");
  const from = query.integer("created[gte]") ?? exactly ?? -Infinity;
  const until = query.integer("created[lte]") ?? exactly ?? Infinity;
  const after = query.integer("created[gt]") ?? -Infinity;
  const before = query.integer("created[lt]") ?? Infinity;

  return ({ created = 0 }) =>
    created >= from && created <= until && created > after && created < before;
}
