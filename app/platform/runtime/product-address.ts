// The address of the product's database. No message repeats any of it, since it holds a password.
import { isIP } from "node:net";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";

/** From the weakest up. `if-offered` is for an address that says nothing of it. */
const ENCRYPTION = ["if-offered", "none", "required", "verify-ca", "verify-identity"] as const;

type Encryption = (typeof ENCRYPTION)[number];

export interface MysqlAddress {
  dialect: "mysql";
  server: { host: string; port: number; socketPath?: string };
  login: { user: string; password: string; database: string; allowPublicKeyRetrieval: boolean };
  encryption: Encryption;
  /** Paths of PEM files. */
  files: { ca?: string; cert?: string; key?: string };
}

export type ProductAddress =
  { dialect: "postgres"; url: string } | { dialect: "sqlite"; path: string } | MysqlAddress;

/** Throws an error that says what is wrong with it. */
export function parseProductAddress(text: string): ProductAddress {
  if (/^postgres(ql)?:\/\//.test(text)) return { dialect: "postgres", url: text };
  if (/^(mysql2?|mariadb):\/\//.test(text)) return mysqlAddress(text);
  if (text.startsWith("file:")) return { dialect: "sqlite", path: sqlitePath(text) };
  throw new Error(
    "Expected an address such as postgres://user:password@host/name, mysql://user:password@host/name or file:/path/to/app.db",
  );
}

export const productAddressSetting = z.string().superRefine((text, context) => {
  try {
    parseProductAddress(text);
  } catch (error) {
    context.addIssue(error instanceof Error ? error.message : String(error));
  }
});

export function checkProductAddresses(
  settings: { PRODUCT_DATABASE_URL?: string; PRODUCT_WRITE_DATABASE_URL?: string },
  context: z.RefinementCtx,
): void {
  const [read, write] = [settings.PRODUCT_DATABASE_URL, settings.PRODUCT_WRITE_DATABASE_URL].map(
    (text) => productAddressSetting.transform(parseProductAddress).safeParse(text).data?.dialect,
  );
  if (!read || !write || read === write) return;

  const message = "Must be the same kind of database as PRODUCT_DATABASE_URL";
  context.addIssue({ code: "custom", path: ["PRODUCT_WRITE_DATABASE_URL"], message });
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Error("Write a % in the address as %25");
  }
}

function sqlitePath(text: string): string {
  const [file = "", options = ""] = text.split("?");
  const path = decoded(file.slice("file:".length));
  if (!path || path === ":memory:" || options.includes("mode=memory")) {
    throw new Error("Expected the path of a file, such as file:/path/to/app.db");
  }
  return path.startsWith("//") ? fileURLToPath(file) : resolve(path);
}

const SWITCH: Record<string, Encryption> = {
  true: "verify-identity",
  1: "verify-identity",
  false: "none",
  0: "none",
  skipverify: "required",
  '{"rejectunauthorized":true}': "verify-identity",
  '{"rejectunauthorized":false}': "required",
};

/** How MySQL's own client, Prisma, Rails, Go and Node each ask for TLS. */
const TLS_OPTIONS: Record<string, Record<string, Encryption>> = {
  sslmode: {
    disabled: "none",
    disable: "none",
    preferred: "required",
    prefer: "required",
    required: "required",
    require: "required",
    verifyca: "verify-ca",
    verifyidentity: "verify-identity",
    verifyfull: "verify-identity",
  },
  sslaccept: { strict: "verify-identity", acceptinvalidcerts: "required" },
  ssl: SWITCH,
  tls: SWITCH,
  usessl: SWITCH,
};

const TLS_FILES = ["sslca", "sslrootcert", "sslcert", "sslkey"];

const folded = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, "");

/** The address never reaches the client whole, so no option can switch on `multipleStatements`. */
function mysqlAddress(text: string): MysqlAddress {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || url.hash || url.pathname.includes("@")) {
    throw new Error("Is not an address. Percent-encode any of / ? # in the password");
  }
  const database = decoded(url.pathname.slice(1));
  if (!database) throw new Error("Name the database, as in mysql://user:password@host/name");

  const given = [...url.searchParams].map(([name, value]) => [folded(name), value] as const);
  const options = new Map(given);
  // Prisma's `sslcert` is the server's authority. Beside a key, it is the client's certificate.
  const [cert, key] = [options.get("sslcert"), options.get("sslkey")];
  const ca = options.get("sslca") ?? options.get("sslrootcert") ?? (key ? undefined : cert);

  const asked = given.flatMap(([name, value]) => encryptionAskedBy(name, value) ?? []);
  if (ca) asked.push("verify-ca");
  const encryption = ENCRYPTION.findLast((one) => asked.includes(one)) ?? "if-offered";

  const host = url.hostname.replace(/^\[|\]$/g, "");
  // The client would check the certificate against `localhost`.
  if (encryption === "verify-identity" && isIP(host)) {
    throw new Error(
      "Cannot check a certificate's name against an IP address. Give the host's name, or use ssl-mode=VERIFY_CA",
    );
  }
  return {
    dialect: "mysql",
    server: {
      host,
      port: Number(url.port || 3306),
      socketPath: options.get("socket") ?? options.get("socketpath"),
    },
    login: {
      user: decoded(url.username),
      password: decoded(url.password),
      database,
      allowPublicKeyRetrieval: options.get("allowpublickeyretrieval") === "true",
    },
    encryption,
    files: { ca, ...(key && { cert, key }) },
  };
}

/** Other options tune the product's own client and are ignored, but never one about encryption. */
function encryptionAskedBy(name: string, value: string): Encryption | null {
  if (!/ssl|tls|cert|secure|encrypt/.test(name)) return null;
  if (TLS_FILES.includes(name) && value) return "required";

  const [, asked] =
    Object.entries(TLS_OPTIONS[name] ?? {}).find(([word]) => word === folded(value)) ?? [];
  if (asked) return asked;
  throw new Error(
    "Has a TLS option that we cannot honour. Use ssl-mode (DISABLED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY), ssl-ca, ssl-cert and ssl-key",
  );
}
