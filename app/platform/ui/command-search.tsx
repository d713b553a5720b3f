import { Command } from "cmdk";
import { CornerDownLeft, LoaderCircle, Search } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useEffect, useState } from "react";
import { groupBy } from "#app/platform/lib/groups.ts";
import { Badge } from "./badge.tsx";
import {
  commandsMatching,
  commandsOnPage,
  type PaletteCommand,
  useRunCommand,
} from "./commands.ts";
import { useSearchResults } from "./use-search-results.ts";

interface CommandSearchProps {
  /** Answers `?q=` with `{ results }`. */
  url: string;
  /** Only those that the viewer may use. */
  commands: PaletteCommand[];
}

const PLACEHOLDER = "Search for a customer, a page or an action";

/** As much as the server searches. */
const MAX_LENGTH = 4000;

const ITEM =
  "group flex cursor-pointer items-center gap-3 rounded-lg px-3 py-2 data-[selected=true]:bg-accent-soft";

const heading = (text: string): ReactNode => (
  <p className="px-3 pt-2 pb-1 font-medium text-muted text-xs">{text}</p>
);

function opensSearch({ key, metaKey, ctrlKey, target }: KeyboardEvent): boolean {
  if (metaKey || ctrlKey) return key === "k";

  return key === "/" && !(target instanceof Element && target.closest("input, textarea, select"));
}

export function CommandSearch(props: CommandSearchProps): ReactNode {
  const [open, setOpen] = useState(false);
  const run = useRunCommand();

  const choose: typeof run = (command) => {
    setOpen(false);
    run(command);
  };

  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      if (!opensSearch(event)) return;

      event.preventDefault();
      setOpen(true);
    }

    document.addEventListener("keydown", onKeyDown);

    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);

  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger
        aria-keyshortcuts="/ Meta+K Control+K"
        className="flex h-9 w-full max-w-md items-center gap-2 rounded-lg bg-subtle px-3 text-muted hover:text-ink"
      >
        <Search aria-hidden className="size-4 shrink-0" />
        <span className="flex-1 truncate text-left">{PLACEHOLDER}</span>
        <kbd aria-hidden className="rounded border bg-surface px-1.5 text-xs max-sm:hidden">
          /
        </kbd>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-scrim" />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-x-3 top-3 z-40 mx-auto max-w-xl rounded-xl border bg-surface shadow-overlay motion-safe:animate-appear sm:top-[12vh]"
        >
          <Dialog.Title className="sr-only">Search</Dialog.Title>
          <SearchPanel {...props} choose={choose} />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

interface SearchPanelProps extends CommandSearchProps {
  choose: ReturnType<typeof useRunCommand>;
}

function SearchPanel({ url, commands, choose }: SearchPanelProps): ReactNode {
  const [text, setText] = useState("");
  const query = text.trim();
  const answer = useSearchResults(url, query);
  const loading = answer.query !== query;

  const [onPage] = useState(commandsOnPage);
  const elsewhere = commands.filter(({ press }) => !onPage.some((one) => one.press === press));
  const offered = commandsMatching([...onPage, ...elsewhere], query);

  function status(): string {
    if (query === "")
      return "Paste a name, an address, an invoice or receipt number, a card's last four digits or an id.";
    if (loading) return "Searching…";
    if (answer.failed) return "Suggestions are unavailable. Press Enter to search.";
    if (answer.results.length + offered.length === 0)
      return "No suggestions. Press Enter to search further.";

    return "Choose with the arrow keys, and open with Enter.";
  }

  return (
    <Command label="Search" shouldFilter={false} vimBindings={false} loop>
      <div className="flex items-center gap-3 border-b px-5 text-muted">
        {loading ? (
          <LoaderCircle aria-hidden className="size-4 animate-spin" />
        ) : (
          <Search aria-hidden className="size-4" />
        )}
        <Command.Input
          value={text}
          maxLength={MAX_LENGTH}
          onValueChange={setText}
          placeholder={PLACEHOLDER}
          className="h-13 min-w-0 flex-1 text-base text-ink outline-none placeholder:text-muted"
        />
      </div>
      <Command.List label="Results" className="max-h-[65vh] scroll-py-2 overflow-y-auto p-2">
        {/* First, so that Enter never opens a suggestion that nobody chose. */}
        <Command.Item
          value="all"
          onSelect={() => choose({ to: `/search?${new URLSearchParams({ q: query })}` })}
          className={ITEM}
        >
          <span className="flex-1 truncate">
            {query ? `Search for “${query}”` : "Open the search page"}
          </span>
          <CornerDownLeft
            aria-hidden
            className="size-4 text-muted group-data-[selected=false]:hidden"
          />
        </Command.Item>
        {/* Ahead of the accounts, which arrive later and would move them. */}
        {[...groupBy(offered, ({ group }) => group)].map(([group, own]) => (
          <Command.Group key={group} heading={heading(group)}>
            {own.map((command) => (
              <Command.Item
                key={command.label}
                value={`${group} ${command.label}`}
                onSelect={() => choose(command)}
                className={ITEM}
              >
                {command.label}
              </Command.Item>
            ))}
          </Command.Group>
        ))}
        {answer.results.length > 0 && (
          <Command.Group heading={heading("Accounts")}>
            {answer.results.map(({ href, title, detail, badge }) => (
              <Command.Item
                key={`${href} ${detail}`}
                value={`${href} ${detail}`}
                onSelect={() => choose({ to: href })}
                className={ITEM}
              >
                <span className="min-w-0 flex-1">
                  <span className="block truncate font-medium">{title}</span>
                  <span className="block truncate text-[13px] text-muted">{detail}</span>
                </span>
                {badge && <Badge>{badge}</Badge>}
              </Command.Item>
            ))}
          </Command.Group>
        )}
      </Command.List>
      <p role="status" className="border-t px-5 py-2.5 text-muted text-xs">
        {status()}
      </p>
    </Command>
  );
}
