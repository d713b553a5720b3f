import { AxeBuilder } from "@axe-core/playwright";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

interface PageOptions extends BrowserContextOptions {
  /** Statuses that the test provokes on purpose. Chrome logs each one as a console error. */
  expectedStatuses?: number[];
}

/**
 * Opens a page with its own cookies, and closes it when the test ends. Call it inside a test:
 * any console error or uncaught exception fails that test. `goto` and `reload` wait for hydration.
 */
export async function openPage(browser: Browser, options: PageOptions = {}): Promise<Page> {
  const { expectedStatuses = [], ...contextOptions } = options;
  const context = await browser.newContext({
    viewport: { width: 1360, height: 900 },
    locale: "en-US",
    timezoneId: "UTC",
    reducedMotion: "reduce",
    ...contextOptions,
  });
  context.setDefaultTimeout(60_000);

  const page = await context.newPage();
  const problems: string[] = [];

  page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
  page.on("console", (message) => {
    const status = Number(/responded with a status of (\d+)/.exec(message.text())?.[1]);

    if (message.type() === "error" && !expectedStatuses.includes(status)) {
      problems.push(`${message.text()} (${message.location().url})`);
    }
  });

  const goto = page.goto.bind(page);
  const reload = page.reload.bind(page);
  page.goto = (...args) => goto(...args).then((response) => hydrated(page, response));
  page.reload = (...args) => reload(...args).then((response) => hydrated(page, response));

  onTestFinished(async () => {
    await context.close();
    expect(problems, "errors in the browser's console").toEqual([]);
  });

  return page;
}

async function hydrated<T>(page: Page, passThrough: T): Promise<T> {
  await waitForHydration(page);

  return passThrough;
}

/** Call after a click that loads a whole document: until hydration, buttons do nothing. */
export async function waitForHydration(page: Page): Promise<void> {
  await page.locator("html:not([data-hydrated=false])").waitFor({ state: "attached" });
}

export async function expectAccessible(page: Page): Promise<void> {
  // The default mode opens a second page for each check, to reach frames, and no page has any.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
  );

  expect(found, `accessibility of ${page.url()}`).toEqual([]);
}
