import type { Sql } from "postgres";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { type Cursor, encodeCursor } from "#app/platform/lib/page.ts";
import { COMPANIES, CYCLE } from "./company.ts";

/** One way of using a page. Where it takes an account or a word, each round takes another. */
export interface Visit {
  page: string;
  what: string;
  path(round: number): string;
}

interface Sample {
  id: string;
  email: string;
  customer: string;
  event: string;
}

const SAMPLES = 100;

const TABS = ["billing", "history", "webhooks", "decisions", "overrides"];

export async function visitsTo(sql: Sql): Promise<Visit[]> {
  const samples = await sql<Sample[]>`
    select a.id, a.email, c.id as customer,
      (select id from inspector.events where customer_id = c.id limit 1) as event
    from (select id, email from inspector.accounts order by md5(id) limit ${SAMPLES}) a
    join inspector.customers c on c.account_id = a.id`;

  const each = (page: string, what: string, path: (sample: Sample) => string): Visit => ({
    page,
    what,
    path: (round) => path(samples[round % samples.length] as Sample),
  });
  const search = (what: string, text: (round: number) => string): Visit => ({
    page: "Search",
    what,
    path: (round) => `/search?q=${text(round)}`,
  });
  const list = (page: string, path: string, queries: string[]): Visit[] =>
    ["", ...queries].map((query) => ({
      page,
      what: query.replace(/cursor=.*/, "deep page") || "first page",
      path: () => `${path}?${query}`,
    }));

  /** The cursor of the row nine tenths of the way down a list. */
  const deep = async (rows: string, key: string): Promise<string> => {
    const [row] = await sql.unsafe<{ cursor: Cursor }[]>(`
      select json_build_array(${key}) as cursor from inspector.${rows}
      order by ${key} offset (select count(*) / 10 from inspector.${rows}) limit 1`);
    if (!row) throw new Error(`There are no ${rows}.`);
    return `cursor=${encodeCursor(row.cursor)}`;
  };
  const daysAgo = (days: number): string => later(new Date(), -days * DAY).toISOString();

  return [
    each("Search", "exact address", ({ email }) => `/search?q=${email}`),
    search("common word", wordOf),
    search("typo", (round) => `${wordOf(round).slice(0, 2)}q${wordOf(round).slice(2)}`),
    each("Search", "customer id", ({ customer }) => `/search?q=${customer}`),
    each("Search", "event id", ({ event }) => `/search?q=${event}`),

    each("Account", "overview", ({ id }) => `/accounts/${id}`),
    ...TABS.map((tab) => each("Account", tab, ({ id }) => `/accounts/${id}/${tab}`)),

    ...list("Home", "/", []),
    ...list("Accounts", "/accounts", [
      await deep("accounts", "created_at, id"),
      "sort=name&order=asc",
      "sort=until&order=asc",
      "source=grace",
      "source=override&sort=name",
      "plan=team",
      "endsWithin=7",
      "q=labs",
    ]),
    ...list("Drift", "/drift", [
      await deep("findings where status = 'open'", "harm, id"),
      "status=resolved",
      "kind=paid_but_locked",
      "severity=medium",
      "sort=firstSeenAt",
    ]),
    ...list("Incidents", "/drift/incidents", ["status=open"]),
    ...list("An incident", "/drift/incidents/inc_open", ["sort=firstSeenAt"]),
    ...list("Locked out", "/drift/locked-out", []),
    ...list("Money", "/drift/money", ["days=90"]),
    ...list("Bulk actions", "/bulk", []),
    ...list("A bulk action", "/bulk/1", ["outcome=failed"]),
    ...list("Overrides", "/overrides", [
      `status=past&${await deep("overrides", "created_at, id")}`,
      "status=expiring",
      "status=pending_approval",
    ]),
    ...list("Events", "/events", [
      await deep("events", "received_at, position"),
      "status=failed",
      "type=invoice.payment_failed",
      `to=${daysAgo(200)}`,
    ]),
    each("Events", "of an account", ({ id }) => `/events?account=${id}`),
    ...list("Failures", "/events/failures", []),
    ...list("Decisions", "/decisions", [
      await deep("decisions", "id, id"),
      "allowed=false",
      "feature=export",
      "gate=import",
      `until=${daysAgo(20)}`,
    ]),
    each("Decisions", "of an account", ({ id }) => `/decisions?account=${id}`),
    ...list("Coverage", "/coverage", []),
    ...list("Plans", "/plans", []),
    ...list("Audit", "/audit", [
      await deep("audit_entries", "position, id"),
      "action=override",
      "actor=system",
      `until=${daysAgo(200)}`,
    ]),
  ];
}

/** The second word of a company's name, which one account in sixteen has. */
const wordOf = (round: number): string =>
  COMPANIES[round % CYCLE]?.name.split(" ")[1]?.toLowerCase() ?? "";
