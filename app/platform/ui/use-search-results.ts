import { useEffect, useState } from "react";

export interface SearchResult {
  href: string;
  title: string;
  detail: string;
  badge?: string;
}

interface Answer {
  query: string;
  results: SearchResult[];
  failed: boolean;
}

const PAUSE_MS = 150;

/** The latest answer, which belongs to an earlier query while the next one loads. */
export function useSearchResults(url: string, query: string): Answer {
  const [answer, setAnswer] = useState<Answer>({ query: "", results: [], failed: false });

  useEffect(() => {
    if (query === "") {
      setAnswer({ query, results: [], failed: false });
      return;
    }

    const controller = new AbortController();

    // Not a Remix fetcher: its failure would replace the whole page with an error.
    async function search(): Promise<void> {
      try {
        const response = await fetch(`${url}?${new URLSearchParams({ q: query })}`, {
          headers: { Accept: "application/json" },
          signal: controller.signal,
        });
        const results = response.ok ? (await response.json()).results : [];

        setAnswer({ query, results, failed: !response.ok });
      } catch {
        if (!controller.signal.aborted) setAnswer({ query, results: [], failed: true });
      }
    }

    const timer = setTimeout(search, PAUSE_MS);

    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [url, query]);

  return answer;
}
