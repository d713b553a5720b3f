import type { KeyboardEvent, MouseEvent } from "react";

const CONTROLS = "a, button, input, select, textarea, label, summary";

function rowLink(row: Element): HTMLElement | null {
  return row.querySelector("[data-row-link]");
}

/** Arrows or j and k move between rows, Home and End jump, Enter opens and x selects. */
export function onRowKeyDown(event: KeyboardEvent<HTMLTableRowElement>): void {
  const { currentTarget: row, target, key } = event;

  // React also bubbles keys here from a dialog that the row opened.
  if (!(target instanceof Element) || !row.contains(target)) return;
  if (target.matches("input:not([type=checkbox]), select, textarea, pre")) return;
  if (event.metaKey || event.ctrlKey || event.altKey) return;

  if (key === "Enter" && target === row) rowLink(row)?.click();
  if (key === "x") row.querySelector<HTMLElement>("[data-row-select]")?.click();

  const destinations: Record<string, Element | null | undefined> = {
    ArrowDown: row.nextElementSibling,
    j: row.nextElementSibling,
    ArrowUp: row.previousElementSibling,
    k: row.previousElementSibling,
    Home: row.parentElement?.firstElementChild,
    End: row.parentElement?.lastElementChild,
  };
  const destination = destinations[key];

  if (destination instanceof HTMLElement) {
    event.preventDefault();
    destination.focus();
  }
}

/** Follows the row's link, unless the click used a control or selected some text. */
export function onRowClick(event: MouseEvent<HTMLTableRowElement>): void {
  const { currentTarget: row, target, metaKey, ctrlKey, shiftKey } = event;

  if (!(target instanceof Element) || !row.contains(target) || target.closest(CONTROLS)) return;
  if (getSelection()?.toString()) return;

  rowLink(row)?.dispatchEvent(
    new window.MouseEvent("click", { bubbles: true, cancelable: true, metaKey, ctrlKey, shiftKey }),
  );
}
