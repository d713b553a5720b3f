/**
 * `schema`: a statement names what is not there, or what our role may not use. `rejected`: the
 * database refused a value. `conflict`: the row is being changed, so it is worth trying again.
 */
export type ProductErrorKind = "schema" | "rejected" | "conflict" | "outage";

export interface ProductError extends Error {
  kind: ProductErrorKind;
}

/** The product's database failed, or is not set up so that it can be trusted. */
export const productError = (
  message: string,
  kind: ProductErrorKind = "outage",
  cause?: unknown,
): ProductError => Object.assign(new Error(message, { cause }), { name: "ProductError", kind });

export const isProductError = (error: unknown): error is ProductError =>
  error instanceof Error && error.name === "ProductError";

export const isSchemaError = (error: unknown): boolean =>
  isProductError(error) && error.kind === "schema";
