import { useLocation, useNavigation } from "@remix-run/react";

interface TableUrl {
  params: URLSearchParams;
  loading: boolean;
  /** The link to this page with some parameters changed. It starts from the first page of rows. */
  hrefWith: (changes: Record<string, string | null>) => string;
}

/** The table's state, which lives in the URL. */
export function useTableUrl(): TableUrl {
  const location = useLocation();
  const next = useNavigation().location;
  const loading = next?.pathname === location.pathname;

  // A change that is still loading counts, so that a quick second one does not undo it.
  const params = new URLSearchParams(loading ? next.search : location.search);

  function hrefWith(changes: Record<string, string | null>): string {
    const changed = new URLSearchParams(params);

    for (const [name, value] of Object.entries({ cursor: null, ...changes })) {
      if (value) changed.set(name, value);
      else changed.delete(name);
    }

    return `?${changed}`;
  }

  return { params, loading, hrefWith };
}

const PAGING = ["sort", "order", "cursor", "limit"];

/** A list's parameters, without blanks and without those that only page or sort it. */
export function filtersIn(parameters: object): Record<string, string> {
  const given = Object.entries(parameters).filter(
    ([name, value]) => (value ?? "") !== "" && !PAGING.includes(name),
  );
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}
