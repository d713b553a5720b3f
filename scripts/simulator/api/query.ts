import { refusal } from "./errors.ts";

/** A request's parameters. It notes which were asked for, so that the rest can be refused. */
export class Query {
  readonly #parameters: URLSearchParams;
  readonly #known = new Set<string>();

  constructor(url: string) {
    this.#parameters = new URL(url).searchParams;
  }

  text(name: string): string | undefined {
    this.#known.add(name);
    const value = this.#parameters.get(name) ?? undefined;

    if (value === "") {
      throw refusal(400, { message: `You passed an empty string for '${name}'.`, param: name });
    }

    return value;
  }

  integer(name: string): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;

    if (!/^-?\d+$/.test(value)) {
      throw refusal(400, { message: `Invalid integer: ${value}`, param: name });
    }

    return Number(value);
  }

  /** The values of `name[0]`, `name[1]` and so on. */
  list(name: string, most = Number.POSITIVE_INFINITY): string[] {
    const entries = [...this.#parameters].filter(([key]) => key.startsWith(`${name}[`));
    for (const [key] of entries) this.#known.add(key);

    if (entries.length > most) {
      throw refusal(400, { message: `'${name}' takes at most ${most} values.`, param: name });
    }

    return entries.map(([, value]) => value);
  }

  refuseUnknown(): void {
    const param = [...this.#parameters.keys()].find((key) => !this.#known.has(key));
    if (param === undefined) return;

    throw refusal(400, {
      code: "parameter_unknown",
      message: `Received unknown parameter: ${param}`,
      param,
    });
  }
}
