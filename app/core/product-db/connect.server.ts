import { parseProductAddress } from "#app/platform/runtime/product-address.ts";
import { databaseOn, type OpenDatabase } from "./driver.server.ts";
import { mysqlDriver } from "./mysql/driver.server.ts";
import { postgresDriver } from "./postgres/driver.server.ts";
import { sqliteDriver } from "./sqlite/driver.server.ts";

/** Nothing connects, and no client for MySQL or SQLite is loaded, until the first call. */
export function connect(url: string): OpenDatabase {
  const address = parseProductAddress(url);
  switch (address.dialect) {
    case "postgres":
      return databaseOn(postgresDriver(address.url));
    case "mysql":
      return databaseOn(mysqlDriver(address));
    case "sqlite":
      return databaseOn(sqliteDriver(address.path));
  }
}
