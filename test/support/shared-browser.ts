import { existsSync } from "node:fs";
import type { Browser } from "playwright-core";

const INSTALLED_BROWSERS = [
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
  "/usr/bin/google-chrome-stable",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** The packaged one is unpacked on first use. Two workers doing that at once would break it. */
export async function findBrowser(): Promise<string> {
  const installed = process.env.CHROME_PATH || INSTALLED_BROWSERS.find((path) => existsSync(path));
  if (installed) return installed;

  const { default: packaged } = await import("@sparticuz/chromium");

  return packaged.executablePath();
}

async function launchBrowser(): Promise<Browser> {
  // Loaded here, because every worker imports this file and few runs need a browser.
  const { chromium } = await import("playwright-core");

  return chromium.launch({ executablePath: await findBrowser() });
}

let launched: Promise<Browser> | null = null;

/** One browser for a file's tests. Each page has a context of its own, so they share no state. */
export function sharedBrowser(): Promise<Browser> {
  launched ??= launchBrowser();

  return launched;
}

export async function closeSharedBrowser(): Promise<void> {
  const closing = launched;
  launched = null;
  await (await closing)?.close();
}
