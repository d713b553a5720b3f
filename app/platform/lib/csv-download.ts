import { stringify } from "csv-stringify/sync";

type Cell = string | number | boolean | Date | null | undefined;

/** Column headings, each with the way to fill it from a row. */
export type CsvColumns<Row> = Record<string, (row: Row) => Cell>;

/** CSV text, a line at a time. A cell that a spreadsheet would run as a formula stays text. */
export async function* csvLines<Row>(
  rows: AsyncIterable<Row> | Row[],
  columns: CsvColumns<Row>,
): AsyncGenerator<string> {
  // Without a byte order mark, Excel reads UTF-8 as the local code page.
  yield `\uFEFF${line(Object.keys(columns))}`;
  for await (const row of rows) yield line(Object.values(columns).map((cell) => cell(row)));
}

const line = (cells: Cell[]): string =>
  stringify([cells], {
    record_delimiter: "windows",
    quoted_match: /[\r\n;]/,
    cast: {
      string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text),
      date: (time) => time.toISOString(),
      boolean: String,
    },
  });

export function download(filename: string, type: string, lines: AsyncIterator<string>): Response {
  const encoder = new TextEncoder();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await lines.next();
      if (next.done) controller.close();
      else controller.enqueue(encoder.encode(next.value));
    },
  });

  return new Response(body, {
    headers: {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Disposition": `attachment; filename="${filename}"`,
    },
  });
}

export const csvDownload = <Row>(
  name: string,
  rows: AsyncIterable<Row> | Row[],
  columns: CsvColumns<Row>,
): Response => download(`${name}.csv`, "text/csv", csvLines(rows, columns));
