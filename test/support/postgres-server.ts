import postgres from "postgres";

export const TEMPLATE = "migrated";

export async function onServer(serverUrl, statement) {
  const sql = postgres(serverUrl, { max: 1, onnotice: () => {} });
  try {
    await sql.unsafe(statement);
  } finally {
    await sql.end();
  }
}

export async function createDatabaseOn(serverUrl, name, template) {
  await onServer(serverUrl, `create database ${name} template ${template} strategy file_copy`);
  return new URL(name, serverUrl).href;
}
