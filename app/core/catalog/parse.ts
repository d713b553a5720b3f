import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { didYouMean } from "#app/platform/lib/text.ts";
import { type Catalog, toCatalog } from "./catalog.ts";
import { type CatalogError, referenceErrors } from "./references.ts";
import { catalogFileSchema } from "./schema.ts";

/** What a new installation runs on until it has a catalogue. */
export const EMPTY_CATALOG: Catalog = toCatalog(catalogFileSchema.parse({}));

/** A refusal lists every mistake, each with its line, its cause and where possible a suggestion. */
export function parseCatalog(text: string, filename = "inspector.yaml"): Outcome<Catalog> {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false });

  const report = (errors: { offset: number; message: string }[]): Outcome<never> => {
    const lines = errors
      .toSorted((a, b) => a.offset - b.offset)
      .map(({ offset, message }) => {
        const { line } = lineCounter.linePos(offset);
        return `${filename} line ${line}: ${message}${pastingHint(text.split("\n")[line - 1])}`;
      });
    return refuse("invalid_request", lines.join("\n"));
  };

  const [syntaxError] = document.errors;
  if (syntaxError) return report([{ offset: syntaxError.pos[0], message: syntaxError.message }]);

  let written: unknown;
  try {
    written = document.toJS();
  } catch (error) {
    // An alias with no anchor, or too many aliases, is found only now.
    return refuse(
      "invalid_request",
      `${filename}: ${error instanceof Error ? error.message : error}`,
    );
  }

  const parsed = catalogFileSchema.safeParse(written ?? {}, { error: wordIssue });
  const errors = parsed.success ? referenceErrors(parsed.data) : parsed.error.issues.map(toError);
  if (!parsed.success || errors.length > 0) {
    return report(
      errors.map(({ path, message }) => ({
        offset: offsetOf(document, path),
        message: path.length > 0 ? `${path.join(".")}: ${message}` : message,
      })),
    );
  }

  // An empty or half-copied file would otherwise deny everything to everyone.
  if (Object.keys(parsed.data.features).length === 0) {
    return report([{ offset: 0, message: "No feature is declared. List them under `features`." }]);
  }
  return succeed(toCatalog(parsed.data));
}

/** What copying from a web page or a chat leaves on a line, and YAML's own errors do not name. */
function pastingHint(line = ""): string {
  if (line.startsWith("```")) return " (remove the ``` lines around the file)";
  if (/[^\S \t\r]/.test(line))
    return " (this line has a no-break or other special space; retype it)";
  return "";
}

const SHAPES: Record<string, string> = {
  object: "a set of `key: value` lines",
  record: "a set of `key: value` lines",
  array: "a list, such as [a, b]",
  string: "text",
  number: "a number, without quotes or units",
};

const wordIssue: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const suggestion = didYouMean(issue.keys[0] ?? "", known);
      return `Unknown key.${suggestion || ` Expected one of ${known.join(", ")}.`}`;
    }
    case "invalid_value": {
      const choices = issue.values.map(String);
      return `Expected ${choices.join(" or ")}.${didYouMean(String(issue.input), choices)}`;
    }
    case "invalid_type":
      return `Expected ${SHAPES[issue.expected] ?? issue.expected}.`;
    case "invalid_key":
      return issue.issues[0]?.message;
    default:
      return undefined;
  }
};

function toError(issue: z.core.$ZodIssue): CatalogError {
  const unknownKey = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
  return { path: [...issue.path, ...unknownKey], message: issue.message };
}

/** Where `path` is written, or else its nearest ancestor that is. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  if (path.length === 0) return 0;

  const parentPath = path.slice(0, -1);
  const parent = document.getIn(parentPath, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);

  return isNode(node) && node.range ? node.range[0] : offsetOf(document, parentPath);
}
