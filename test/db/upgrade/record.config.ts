import base from "../../../vitest.config.ts";

/** Recording uses the tests' database and simulator, but writes files, so `npm test` leaves it out. */
export default { test: { ...base.test, include: ["test/db/upgrade/record-release.ts"] } };
