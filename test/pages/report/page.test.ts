import { expect, test } from "vitest";
import { renderReport } from "#app/pages/report/components/report-page.tsx";
import { headline } from "#app/pages/report/words.ts";
import { startProgress } from "#scripts/cli/progress.ts";

const finding = (n, more = {}) => ({
  id: `finding-${n}`,
  account: `account-${n}`,
  accountName: null,
  kind: "paid_but_locked",
  confirmed: true,
  doubt: null,
  summary: "The customer pays for Pro, but the product gives no paid access.",
  stake: null,
  ...more,
});

const question = (n, value) =>
  finding(n, { kind: "access_without_payment", confirmed: false, doubt: { value, edit: "Edit." } });

const reportOf = ({ scan = {}, findings = [], stakes = [], ...more } = {}) => ({
  mode: "live",
  scan: {
    status: "complete",
    problems: [],
    agreement: { agreeing: 20, compared: 20 },
    mappingInDoubt: false,
    subscriptions: 20,
    customers: 20,
    productRows: 50,
    finishedAt: "2030-01-01T00:00:00.000Z",
    ...scan,
  },
  summary: {
    open: findings.filter(({ confirmed }) => confirmed).length,
    unconfirmed: findings.filter(({ confirmed }) => !confirmed).length,
    stakes,
  },
  findings,
  contacts: new Map(),
  blindSpots: [],
  catalogText: "plans: {}",
  draft: null,
  ...more,
});

test("only a whole comparison that found nothing is good news", () => {
  expect(headline(reportOf()).tone).toBe("success");
  expect(renderReport(reportOf())).toContain("Nobody.");
  expect(headline(reportOf({ findings: [question(1, "pro")] })).tone).toBe("warning");
});

test.each([
  ["the database was down", { status: "incomplete", agreement: null }],
  ["Stripe was read in part", { status: "incomplete" }],
  ["the mapping is in doubt", { status: "incomplete", mappingInDoubt: true }],
  ["no account had anything to compare", { agreement: { agreeing: 0, compared: 0 } }],
])("a report does not look clean when %s", (_, scan) => {
  expect(headline(reportOf({ scan })).tone).toBe("warning");
  expect(renderReport(reportOf({ scan }))).not.toMatch(/Nobody\.|None found|Nobody is locked/);
});

test("a query that the rows could not prove gives no good news", () => {
  const report = reportOf({ isUnproven: true });

  expect(headline(report)).toMatchObject({ tone: "warning", text: expect.stringMatching(/sure/) });
  expect(renderReport(report)).not.toMatch(/Nobody\.|None found|Nobody is locked/);
});

test("counts from an incomplete scan are a floor", () => {
  const report = reportOf({ scan: { status: "incomplete" }, findings: [finding(1)] });
  expect(headline(report).text).toBe("At least 1 paying customer is locked out.");
});

test("the three kinds of loss, and their currencies, stay apart", () => {
  const stakes = [
    { type: "at_risk", monthly: { usd: 2000, eur: 1000 }, oneTime: {} },
    { type: "given_away", monthly: { usd: 5000 }, oneTime: { usd: 19_900 } },
  ];
  const amounts = renderReport(reportOf({ stakes })).match(/[$€][\d.]+/g);
  expect(amounts).toEqual(["$20.00", "€10.00", "$50.00", "$199.00"]);
});

test("questions are grouped by value, the largest group first", () => {
  const findings = [question(1, "beta"), question(2, "lifetime"), question(3, "lifetime")];
  expect(renderReport(reportOf({ findings }))).toMatch(
    /2 accounts with.*lifetime.*1 account with.*beta/,
  );
});

test("customers' text stays text, and a pasted secret is left out", () => {
  const text = "</title></pre><img src=x onerror=alert(1)> sk_live_sample123";
  const page = renderReport(
    reportOf({
      scan: { status: "incomplete", problems: [text] },
      findings: [finding(1, { accountName: text, summary: text }), question(2, text)],
      contacts: new Map([["account-1", { email: `${text}@example.com`, stripeUrl: null }]]),
      catalogText: `# ${text} postgres://reader:sample123@db/app`,
    }),
  );
  const download = Buffer.from(/base64,([^"]+)/.exec(page)[1], "base64").toString();

  expect(page).toContain("&lt;img src=x");
  expect(page).not.toContain("<img");
  expect(page + download).not.toContain("sample123");
});

test("thousands of findings are folded away, and those left out are counted", () => {
  const findings = Array.from({ length: 5200 }, (_, n) => finding(n));
  const [unfolded, folded] = renderReport(reportOf({ findings })).split("<details");

  expect(unfolded).toContain("5,200 paying customers are locked out");
  expect(unfolded.match(/class="row"/g)).toHaveLength(10);
  expect(folded).toContain("200 more findings are not listed");
});

test("progress in a log is a plain line for each step", () => {
  const lines = [];
  const progress = startProgress({ isTTY: false, write: (line) => lines.push(line) });
  for (const step of ["Listing: 100", "Listing: 200", "Comparing\x1b[2J"]) progress.show(step);
  progress.end();

  expect(lines.map((line) => line.slice(6))).toEqual(["Listing: 100\n", "Comparing [2J\n"]);
});
