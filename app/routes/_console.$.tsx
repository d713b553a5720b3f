import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { refuse } from "#app/platform/lib/outcome.ts";

export const loader = page("view", () =>
  orThrow(refuse("not_found", "Nothing is at this address. Check it for a typing mistake.")),
);

/** Having a component makes this a page, whose error shows inside the console's frame. */
export default function NotFound(): null {
  return null;
}
