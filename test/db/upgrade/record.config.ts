import { common, globalSetup } from "../../../vitest.config.ts";

/** Recording uses the tests' database and simulator, but writes files, so `npm test` leaves it out. */
export default { test: { ...common, globalSetup, include: ["test/db/upgrade/record-release.ts"] } };
