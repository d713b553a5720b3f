import { expect, test } from "vitest";
import { readAccountList } from "#app/features/overrides/bulk-form.server.ts";
import { ticketLink } from "#app/features/overrides/words.ts";

const read = (bytes) => readAccountList({ file: new File([bytes], "list.csv") });

const namesIn = async (bytes) => (await read(bytes)).value.entries.map(({ values }) => values[0]);

test.each([
  ["one a line", "acme\n\n  globex \r\n"],
  ["a chat's fence", "```csv\nacme\nglobex\n```"],
  ["one line", "acme, globex;"],
  ["a single column", "Account ID\nacme\nglobex"],
  ["a byte order mark", "\uFEFFaccount_id,name\r\nacme,Acme\r\nglobex,Globex\r\n"],
  ["UTF-16 with tabs", Buffer.from("\uFEFFName\tID\r\nAcme\tacme\r\nGlobex\tglobex", "utf16le")],
  ["semicolons, and commas in names", "Name;Account\nAcme, Inc.;acme\nGlobex;globex"],
  ["a title and blank rows", "Outage, 3 May,\n,\nNAME,ACCOUNT_ID\nAcme,acme\n,\nGlobex,globex"],
  ["Excel's delimiter hint", 'sep=;\nname;id\n"Two\nlines";="acme"\nGlobex;\'globex'],
  ["headings that repeat", "id,name\nacme,Acme\nid,name\nglobex,Globex"],
  ["invisible characters", "\u200Bacme\u00A0\nglobex\n\u001A"],
])("a list with %s reads like a clean one", async (_name, saved) => {
  expect(await namesIn(saved)).toEqual(["acme", "globex"]);
});

test("addresses are read as a mail program lists them", async () => {
  expect(await namesIn("Acme <a@example.com>; b@example.com c@example.com")).toEqual([
    "a@example.com",
    "b@example.com",
    "c@example.com",
  ]);
});

test("rows keep their line numbers, and none is passed over unseen", async () => {
  expect((await read("Outage\n\nemail,name,id\na@example.com,Acme,acme\n,Globex,")).value).toEqual({
    skipped: ["Outage"],
    hasGuessedLetters: false,
    entries: [
      { row: 4, values: ["acme", "a@example.com"] },
      { row: 5, values: ["(Globex)"] },
    ],
  });
});

test("a workbook or a broken quotation is refused with the cause", async () => {
  expect((await read("PK\u0003\u0004")).error.message).toContain("Save the sheet as CSV");
  expect((await read('id\nacme\n"globex')).error.message).toContain("never closes");
});

test("only a web address makes a ticket a link", () => {
  expect(ticketLink("https://help.example.com/1")).toBe("https://help.example.com/1");

  for (const text of ["SAMPLE-1", "javascript:alert(1)", "//example.com", "data:,a", "https://"]) {
    expect(ticketLink(text)).toBe(null);
  }
});
