import type { History } from "./history.ts";
import type { Expectation, SampleAccount } from "./sample-account.ts";

/** A named sample. Its key is its account's id and the first part of its e-mail address. */
export interface Story {
  title: string;
  expect: Expectation;
  write(
    history: History,
  ): Omit<SampleAccount, "id" | "name" | "email" | "scenario"> & { id?: string };
}

export type Stories = Record<string, Story>;
