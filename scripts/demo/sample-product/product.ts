import type { Sql } from "postgres";
import type { InspectorClient } from "#app/api/client/inspector-client.ts";

export interface Product {
  sql: Sql;
  inspector: InspectorClient;
}
