import { readdirSync, readFileSync } from "node:fs";

const CODE_BLOCK = /^```(\w*)\n([\s\S]*?)^```$/gm;

export const PAGES = [
  "README.md",
  ...readdirSync("docs", { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(page, "utf8");

export const proseOf = (page) => read(page).replace(CODE_BLOCK, "");

export const examplesIn = (page, language) =>
  [...read(page).matchAll(CODE_BLOCK)]
    .filter(([, named]) => named === language)
    .map(([, , code]) => code);
