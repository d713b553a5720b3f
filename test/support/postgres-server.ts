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

export const copyStatement = (name, template) =>
  `create database ${name} template ${template} strategy file_copy`;

export async function createDatabaseOn(serverUrl, name, template) {
  await onServer(serverUrl, copyStatement(name, template));
  return new URL(name, serverUrl).href;
}
