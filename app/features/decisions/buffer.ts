import type { Entry } from "./decision.ts";

interface EntryBuffer {
  /** Returns what had to be dropped for want of room, which may be the entry itself. */
  add(entry: Entry): Entry | undefined;
  take(most: number): Entry[];
  size(): number;
}

/** Denials are what support is asked about, so they are written first and dropped last. */
export function createBuffer(capacity: number): EntryBuffer {
  const allows: Entry[] = [];
  const denials: Entry[] = [];
  const size = (): number => allows.length + denials.length;

  return {
    size,

    add(entry) {
      const { allowed } = entry.verdict;
      const isFull = size() >= capacity;
      if (isFull && (allowed || allows.length === 0)) return entry;

      (allowed ? allows : denials).push(entry);
      return isFull ? allows.pop() : undefined;
    },

    take(most) {
      const first = denials.splice(0, most);
      return first.concat(allows.splice(0, most - first.length));
    },
  };
}
