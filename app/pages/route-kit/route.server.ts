import type { AppLoadContext, LoaderFunctionArgs } from "@remix-run/node";
import type { z } from "zod";
import { type Outcome, parseInput, refuse } from "#app/platform/lib/outcome.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import type { RequestContext } from "#app/platform/staff/auth.server.ts";
import { refusalFor } from "#app/platform/staff/authorize.server.ts";
import type { Permission } from "#app/platform/staff/permissions.ts";
import { type StaffActor, signedInActor } from "#app/platform/staff/session.server.ts";
import type { ActionResult, Announcement } from "#app/platform/ui/action-result.ts";
import { failureJson, refusalJson } from "./failure.server.ts";
import { type Fields, fieldsOf, readForm } from "./form.server.ts";
import { withReturnPath } from "./return-path.ts";

export { accepted, repeated } from "./form.server.ts";

/** What a route asks of its visitor. It is kept on the loader or intent, for tests to read. */
type Access = Permission | "public";

interface PublicVisit extends RequestContext {
  params: LoaderFunctionArgs["params"];
  /** The URL's query, without blanks, parsed by the schema. Bad input ends the request with 400. */
  query<Schema extends z.ZodType>(schema: Schema): z.output<Schema>;
}

interface StaffVisit extends PublicVisit {
  actor: StaffActor;
}

type Loader<Data> = ((args: LoaderFunctionArgs) => Promise<Exclude<Data, Response>>) & {
  access: Access;
};

/** The value of a success. A refusal ends the request, with its status and message. */
export function orThrow<T>(outcome: Outcome<T>): T {
  if (!outcome.ok) throw refusalJson(outcome);
  return outcome.value;
}

export function redirectTo(location: string, cookies?: Headers): Response {
  const headers = new Headers(cookies);
  headers.set("Location", location);
  return new Response(null, { status: 303, headers });
}

/** The loaders of one request share one look at its session. */
const signIns = resource(
  "console.sign-ins",
  () => new WeakMap<AppLoadContext, Promise<StaffActor>>(),
);

/** Declares a loader for staff who have the permission. `load` returns data or a `Response`. */
export function page<Data>(
  permission: Permission,
  load: (requestContext: StaffVisit) => Promise<Data> | Data,
): Loader<Data> {
  return loaderFor(permission, async (requestContext, context) => {
    const signIn = signIns(requestContext.inspector).get(context) ?? requireSignIn(requestContext);
    signIns(requestContext.inspector).set(context, signIn);

    const actor = await signIn;
    await requirePermission(requestContext, actor, permission);
    return load({ ...requestContext, actor });
  });
}

export const publicPage = <Data>(
  load: (context: PublicVisit) => Promise<Data> | Data,
): Loader<Data> => loaderFor("public", load);

function loaderFor<Data>(
  access: Access,
  load: (requestContext: PublicVisit, context: AppLoadContext) => Promise<Data> | Data,
): Loader<Data> {
  const loader = async (args: LoaderFunctionArgs): Promise<Exclude<Data, Response>> => {
    try {
      // Remix sends a `Response` as it is, so a page's component never sees one.
      return (await load(requestContextOf(args), args.context)) as Exclude<Data, Response>;
    } catch (error) {
      throw await responseFor(args, error);
    }
  };
  return Object.assign(loader, { access });
}

type Answer<Value> = Promise<Outcome<Value> | Response>;
type SuccessMessage<Value> = string | ((value: Value) => string | Announcement);

/** The message of an intent whose value is already its announcement. */
export const announced = (announcement: Announcement): Announcement => announcement;

interface Intent<Visitor extends PublicVisit> {
  access: Access;
  run(context: Visitor, fields: Fields): Promise<Response>;
}

/** One thing that a page's forms can ask for. The value of a success is sent to the browser. */
export function intent<Schema extends z.ZodType, Value>(
  permission: Permission,
  schema: Schema,
  handle: (context: StaffVisit & { input: z.output<Schema> }) => Answer<Value>,
  message?: SuccessMessage<Value>,
): Intent<StaffVisit> {
  return {
    access: permission,
    async run(context, fields) {
      await requirePermission(context, context.actor, permission, ` (${fields.intent})`);
      const input = orThrow(parseInput(schema, withoutIntent(fields)));
      return resultOf(await handle({ ...context, input }), message);
    },
  };
}

export function publicIntent<Schema extends z.ZodType>(
  schema: Schema,
  handle: (context: PublicVisit & { input: z.output<Schema> }) => Answer<undefined>,
): Intent<PublicVisit> {
  return {
    access: "public",
    async run(context, fields) {
      const input = orThrow(parseInput(schema, withoutIntent(fields)));
      return resultOf(await handle({ ...context, input }));
    },
  };
}

type Action = ((args: LoaderFunctionArgs) => Promise<Response>) & {
  intents: Record<string, { access: Access }>;
};

/** Declares an action. The form's `intent` field picks what runs; the answer is an `ActionResult`. */
export const intents = (declared: Record<string, Intent<StaffVisit>>): Action =>
  actionFor(declared, async (context) => ({ ...context, actor: await requireSignIn(context) }));

export const publicIntents = (declared: Record<string, Intent<PublicVisit>>): Action =>
  actionFor(declared, async (context) => context);

function actionFor<Visitor extends PublicVisit>(
  declared: Record<string, Intent<Visitor>>,
  identify: (context: PublicVisit) => Promise<Visitor>,
): Action {
  const action = async (args: LoaderFunctionArgs): Promise<Response> => {
    if (args.request.method !== "POST") return new Response(null, { status: 405 });

    try {
      const context = await identify(requestContextOf(args));
      const fields = orThrow(await readForm(args.request));

      const [first, ...others] = Object.keys(declared);
      const name = String(fields.intent ?? (others.length === 0 ? first : ""));
      const chosen = Object.hasOwn(declared, name) ? declared[name] : undefined;
      if (!chosen) return refusalJson(refuse("invalid_request", "This page has no such action."));

      return await chosen.run(context, { ...fields, intent: name });
    } catch (error) {
      // Returned rather than thrown, so that the form stays on screen with what was typed.
      return responseFor(args, error);
    }
  };
  return Object.assign(action, { intents: declared });
}

function resultOf<Value>(
  answer: Outcome<Value> | Response,
  message?: SuccessMessage<Value>,
): Response {
  if (isResponse(answer)) return answer;

  const value = orThrow(answer);
  const words = typeof message === "function" ? message(value) : message;
  const announcement = typeof words === "object" ? words : { message: words };
  return Response.json({ ok: true, ...announcement, value } satisfies ActionResult<Value>);
}

const withoutIntent = ({ intent: _intent, ...fields }: Fields): Fields => fields;

function requestContextOf({ request, params, context }: LoaderFunctionArgs): PublicVisit {
  // Postgres cannot compare text with a NUL in it, and no id has one.
  if (Object.values(params).some((value) => value?.includes("\0"))) {
    throw refusalJson(refuse("not_found", "Nothing is at this address."));
  }

  const { searchParams } = new URL(request.url);
  return {
    inspector: context.inspector,
    address: context.address,
    request,
    params,
    query: (schema) => orThrow(parseInput(schema, fieldsOf(searchParams))),
  };
}

async function requireSignIn(context: RequestContext): Promise<StaffActor> {
  const actor = await signedInActor(context);
  if (actor) return actor;

  const { pathname, search } = new URL(context.request.url);
  throw redirectTo(withReturnPath("/sign-in", pathname + search));
}

async function requirePermission(
  { inspector, request }: RequestContext,
  actor: StaffActor,
  permission: Permission,
  detail = "",
): Promise<void> {
  const attempted = `${request.method} ${new URL(request.url).pathname}${detail}`;
  const refusal = await refusalFor(inspector, actor, permission, attempted);
  if (refusal) throw refusalJson(refusal);
}

// By shape, because the HTTP server swaps the global `Response` for a class of its own.
const isResponse = (value: unknown): value is Response =>
  typeof value === "object" &&
  value !== null &&
  "status" in value &&
  "headers" in value &&
  "ok" in value;

const responseFor = async (args: LoaderFunctionArgs, thrown: unknown): Promise<Response> =>
  isResponse(thrown) ? thrown : failureJson(args.context, args.request, thrown);
