import type { useLoaderData } from "@remix-run/react";

/** A value as it reaches the browser, where dates are text. */
export type Serialized<Value> = ReturnType<typeof useLoaderData<Value>>;
