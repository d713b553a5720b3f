import { common, globalSetup } from "../../vitest.config.ts";

export default { test: { ...common, globalSetup, include: ["test/learning/run.ts"] } };
