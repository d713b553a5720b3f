// The pages and actions that the palette offers beside search results.
import { useLocation, useNavigate } from "@remix-run/react";
import { useEffect, useState } from "react";
import { searchable } from "#app/platform/lib/text.ts";

export interface PaletteCommand {
  group: "On this page" | "Actions" | "Pages";
  label: string;
  /** Other words that people know it by. */
  keywords?: string;
  /** With none, it stays on the present page. */
  to?: string;
  /** The text of a button in that page's header. */
  press?: string;
}

/** Each typed word must begin a word of the command's. */
export function commandsMatching(commands: PaletteCommand[], query: string): PaletteCommand[] {
  const wordsOf = (text: string): string[] => searchable(text).split(/[\s-]+/);

  return commands.filter(({ label, keywords = "" }) => {
    const own = wordsOf(`${label} ${label.replaceAll("-", "")} ${keywords}`);
    return wordsOf(query).every((typed) => own.some((word) => word.startsWith(typed)));
  });
}

/** A button that the viewer's role may not use is marked as disabled, and so is left out. */
const headerButtons = (): HTMLButtonElement[] => [
  ...document.querySelectorAll<HTMLButtonElement>(
    "[data-page-actions] button:not(:disabled, [aria-disabled])",
  ),
];

const textOf = (button: HTMLButtonElement): string => button.textContent?.trim() ?? "";

export const commandsOnPage = (): PaletteCommand[] =>
  headerButtons()
    .map(textOf)
    .filter(Boolean)
    .map((label) => ({ group: "On this page", label, press: label }));

/** An action is run by pressing its own button, so it asks and confirms as it does on its page. */
export function useRunCommand(): (command: Pick<PaletteCommand, "to" | "press">) => void {
  const navigate = useNavigate();
  const { key, pathname } = useLocation();
  const [pending, setPending] = useState<{ press: string; path: string; leaving?: string }>();

  useEffect(() => {
    if (!pending || pending.leaving === key) return;

    setPending(undefined);
    if (pathname !== pending.path) return;
    headerButtons()
      .find((button) => textOf(button) === pending.press)
      ?.click();
  }, [pending, key, pathname]);

  return ({ to, press }) => {
    setPending(press ? { press, path: to ?? pathname, leaving: to && key } : undefined);
    if (to) navigate(to);
  };
}
