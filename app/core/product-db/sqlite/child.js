// Holds one connection to a SQLite file, and answers its parent's statements one at a time. Node runs
// this file as it is, so it is JavaScript and imports nothing of ours.
import Database from "libsql";

/** @typedef {{ text: string, values?: unknown[] }} Request With no values, it is a script. */

/** @type {Database.Database | undefined} */
let database;

/** @param {Request} request */
function answer({ text, values }) {
  database ??= new Database(process.argv[2] ?? "").defaultSafeIntegers(true);
  if (!values) {
    database.exec(text);
    return { names: [], rows: [] };
  }

  const statement = database.prepare(text);
  const names = statement.columns().map(({ name }) => name);
  if (names.length === 0) {
    statement.run(values);
    return { names, rows: [] };
  }

  const rows = statement.raw().all(values);
  // An `explain` stays open, and keeps the file locked, until it is reset. Only `get` resets it.
  if (text.startsWith("explain")) statement.get(values);
  return { names, rows };
}

process.on("message", (request) => {
  try {
    process.send?.(answer(/** @type {Request} */ (request)));
  } catch (error) {
    const { message, code } = /** @type {Error & { code?: string }} */ (error);
    process.send?.({ failure: { message, code } });
  }
});

// Ctrl-C reaches the whole group, and the parent may still have a write to finish.
process.on("SIGINT", () => {});
process.send?.({ names: [], rows: [] });
