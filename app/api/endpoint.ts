import { z } from "zod";
import { type Outcome, parseInput, type Refusal, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Permission } from "#app/platform/staff/permissions.ts";

export interface Caller {
  inspector: Inspector;
  actor: Actor;
  header(name: string): string | undefined;
}

interface Description {
  method: "GET" | "POST" | "PUT" | "DELETE";
  path: string;
  summary: string;
  permission: Permission;
  /** It reads Stripe or starts work, and so has a lower rate limit. */
  costly?: true;
  /** Of a success; 200 unless given. */
  status?: 201 | 202;
  params?: z.ZodType;
  query?: z.ZodType;
  body?: z.ZodType;
  response: z.ZodType;
  /** The answer to a body with `dryRun`, which is always 200. */
  preview?: z.ZodType;
}

interface Definition<Params, Query, Body, Response extends z.ZodType, Preview> extends Description {
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  response: Response;
  preview?: z.ZodType<Preview>;
  handle(
    request: Caller & { params: Params; query: Query; body: Body },
  ): Promise<Outcome<z.input<Response> | NoInfer<Preview>>>;
}

export interface Endpoint extends Description {
  answer(
    caller: Caller,
    input: { params: unknown; query: unknown; body: unknown },
  ): Refusal | Promise<Outcome<unknown>>;
}

export const idParams = z.object({ id: identifier });

/** Declares a route of the JSON API. One declaration drives its guard, parsing and OpenAPI entry. */
export function endpoint<Params, Query, Body, Response extends z.ZodType, Preview = never>({
  handle,
  ...description
}: Definition<Params, Query, Body, Response, Preview>): Endpoint {
  // A part with no schema is typed `unknown` for the handler, so the cast promises nothing.
  const parse = <T>(schema: z.ZodType<T> | undefined, input: unknown): Outcome<T> =>
    schema ? parseInput(schema, input) : succeed(input as T);

  return {
    ...description,
    answer({ inspector, actor, header }, input) {
      const params = parse(description.params, input.params);
      if (!params.ok) return params;
      const query = parse(description.query, input.query);
      if (!query.ok) return query;
      const body = parse(description.body, input.body);
      if (!body.ok) return body;

      return handle({
        inspector,
        actor,
        header,
        params: params.value,
        query: query.value,
        body: body.value,
      });
    },
  };
}
