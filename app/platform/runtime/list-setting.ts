import { z } from "zod";

/** A setting that lists words, with commas or spaces between them. */
export const listSetting = z.string().transform((text) => text.split(/[\s,]+/).filter(Boolean));
