import { type ReactNode, useState } from "react";

/** New with each preview, so that confirming it twice makes one override. */
export function RequestKey(): ReactNode {
  // `randomUUID` is missing on a page served over plain HTTP.
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join("-"));

  return <input type="hidden" name="key" value={key} />;
}
