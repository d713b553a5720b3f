import { z } from "zod";

type JsonSchema = z.core.JSONSchema.BaseSchema;

export interface Operation {
  method: string;
  /** As the router writes it: `/accounts/:id`. */
  path: string;
  summary: string;
  description?: string;
  tags: string[];
  /** Empty where no API key is needed. */
  security?: [];
  parameters?: object[];
  requestBody?: object;
  responses: Record<number, object>;
}

/** Handlers return a schema's input, and clients send one, so that is the side described. */
function jsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema: json }) {
      if (zodSchema._zod.def.type === "date") {
        Object.assign(json, { type: "string", format: "date-time" });
      }
      // Zod's own bounds and patterns for these say nothing that the type or format does not.
      if (json.format === "date-time") delete json.pattern;
      if (json.minimum === Number.MIN_SAFE_INTEGER) delete json.minimum;
      if (json.maximum === Number.MAX_SAFE_INTEGER) delete json.maximum;
    },
  });
  return described;
}

const jsonContent = (schema: z.ZodType): { content: object } => ({
  content: { "application/json": { schema: jsonSchema(schema) } },
});

export const jsonBody = (schema: z.ZodType): object => ({
  required: !schema.safeParse({}).success,
  ...jsonContent(schema),
});

export const jsonResponse = (description: string, schema: z.ZodType): object => ({
  description,
  ...jsonContent(schema),
});

export function parameters(place: "path" | "query" | "header", schema?: z.ZodType): object[] {
  const { properties = {}, required = [] } = schema ? jsonSchema(schema) : {};

  return Object.entries(properties).map(([name, described]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: described,
  }));
}

export const refusals = (...statuses: number[]): Record<number, object> =>
  Object.fromEntries(
    statuses.map((status) => [status, { $ref: "#/components/responses/Refusal" }]),
  );
