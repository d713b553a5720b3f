import { USERS_QUERY, USERS_TABLE } from "#test/support/product.ts";

/** Options for `startWithProduct`: a product whose accounts have people in them. */
export const WITH_MEMBERS = {
  tables: `${USERS_TABLE}; create table people (org text, email text, name text, role text)`,
  section: {
    query: USERS_QUERY,
    members: "select org as account_id, email, name, role from people",
  },
};
