import { readFile } from "node:fs/promises";
import type { Connection as Client, FieldPacket, SslOptions } from "mysql2/promise";
import type { MysqlAddress } from "#app/platform/runtime/product-address.ts";
import type { Pooled } from "../common/pool.server.ts";
import { type Answer, built, type Statement } from "../common/session.ts";
import { TIMEOUTS } from "../driver.server.ts";
import { type ProductErrorKind, productError } from "../errors.ts";
import { answerOf } from "./answer.ts";

export interface Connection extends Pooled {
  isMariadb: boolean;
  /** As the server was set up. */
  sqlMode: string[];
  execute(statement: Statement): Promise<Answer>;
}

const codeOf = (error: unknown, field: string): unknown =>
  error instanceof Error ? Reflect.get(error, field) : undefined;

export async function openConnection(address: MysqlAddress): Promise<Connection> {
  const client = await signIn(address);
  let isUsable = true;
  const lose = (): void => {
    isUsable = false;
  };
  client.on("error", lose).on("end", lose);

  async function execute(statement: Statement): Promise<Answer> {
    const { text: sql, values } = built(statement);
    try {
      // The server binds the values. The client would take a `?` in a string for a placeholder.
      const [result, fields]: [unknown, FieldPacket[] | undefined] = await (values.length > 0
        ? client.execute(sql, values)
        : client.query(sql));
      return answerOf(sql, result, fields);
    } catch (error) {
      if (codeOf(error, "fatal")) lose();
      throw error;
    }
  }

  function destroy(): void {
    lose();
    client.destroy();
  }

  const { rows } = await execute("select version() as version, @@sql_mode as mode").catch(
    (error: unknown) => {
      destroy();
      throw error;
    },
  );
  return {
    isMariadb: rows[0]?.version?.includes("MariaDB") ?? false,
    sqlMode: rows[0]?.mode?.split(",") ?? [],
    execute,
    isUsable: () => isUsable,
    destroy,
  };
}

const SIGN_IN_PROBLEMS: Record<string, string> = {
  HANDSHAKE_NO_SSL_SUPPORT:
    "The address asks for TLS, and the product's database does not offer it.",
  PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED:
    "The product's database takes no password without TLS. Use TLS, or on a network that you trust add allowPublicKeyRetrieval=true to the address.",
};

async function signIn(address: MysqlAddress): Promise<Client> {
  const { createConnection } = await import("mysql2/promise");
  try {
    return await createConnection({
      ...address.server,
      ...address.login,
      ssl: await tlsOptions(address),
      connectTimeout: TIMEOUTS.connect,
      connectAttributes: { program_name: "entitlement-inspector" },
      flags: ["-LOCAL_FILES"],
      // The server's own limit on prepared statements is shared with the product.
      maxPreparedStatements: 32,
      rowsAsArray: true,
      supportBigNumbers: true,
      bigNumberStrings: true,
      dateStrings: true,
      jsonStrings: true,
    });
  } catch (error) {
    const code = String(codeOf(error, "code"));
    if (code === "HANDSHAKE_NO_SSL_SUPPORT" && address.encryption === "if-offered") {
      return signIn({ ...address, encryption: "none" });
    }
    const problem = SIGN_IN_PROBLEMS[code];
    throw problem ? productError(problem) : error;
  }
}

async function tlsOptions({ encryption, files }: MysqlAddress): Promise<SslOptions | undefined> {
  if (encryption === "none") return undefined;

  const [ca, cert, key] = await Promise.all(
    [files.ca, files.cert, files.key].map((path) => path && readFile(path, "utf8")),
  );
  return {
    ca,
    cert,
    key,
    rejectUnauthorized: encryption.startsWith("verify"),
    verifyIdentity: encryption === "verify-identity",
  };
}

/** The errors whose SQLSTATE misleads, or says nothing. */
const KINDS: [ProductErrorKind, errors: number[]][] = [
  // No such database, no right to it, or too many connections.
  ["outage", [1044, 1049, 1203, 1226]],
  // An ambiguous column, collations that do not mix, a broken view, or no right to explain.
  ["schema", [1052, 1267, 1270, 1271, 1345, 1356]],
  // A value that does not fit, a column with no default, or a check.
  ["rejected", [1265, 1364, 1366, 3819]],
  // The row has changed since it was read, or a deadlock.
  ["conflict", [1020, 1213]],
];

export function kindOf(error: unknown): ProductErrorKind {
  const [kind] = KINDS.find(([, errors]) => errors.includes(Number(codeOf(error, "errno")))) ?? [];
  if (kind) return kind;

  const sqlState = String(codeOf(error, "sqlState"));
  if (sqlState.startsWith("42")) return "schema";
  // Bad data, a constraint, or a trigger's refusal.
  return /^(2[1-3]|45)/.test(sqlState) ? "rejected" : "outage";
}
