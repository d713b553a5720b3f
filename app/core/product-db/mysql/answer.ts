import type { FieldPacket, ResultSetHeader } from "mysql2/promise";
import { type Answer, bytesAsText } from "../common/session.ts";
import type { KeyType } from "../source.ts";

// The protocol's numbers for types, and for the character set of bytes.
const INTEGERS = [1, 2, 3, 8, 9];
const [DECIMAL, BIT, BINARY] = [246, 16, 63];
const STRINGS = [15, 253, 254];

function keyTypeOf(field: FieldPacket): KeyType {
  const { columnType = 0, characterSet, columnLength, decimals } = field;
  if ([...INTEGERS, BIT].includes(columnType)) return "integer";
  if (columnType === DECIMAL && decimals === 0) return "integer";
  const isBytes = STRINGS.includes(columnType) && characterSet === BINARY;
  return isBytes && columnLength === 16 ? "uuid" : "other";
}

function textOf(value: unknown, field: FieldPacket): string | null {
  if (value === null) return null;
  if (!Buffer.isBuffer(value)) return String(value);
  if (field.columnType === BIT) return BigInt(`0x0${value.toString("hex")}`).toString();
  return bytesAsText(value, keyTypeOf(field) === "uuid");
}

export function answerOf(sql: string, result: unknown, fields: FieldPacket[] = []): Answer {
  const columns = fields.map((field) => ({ name: field.name, keyType: keyTypeOf(field) }));
  if (Array.isArray(result)) {
    const rows = result.map((row: unknown[]) =>
      Object.fromEntries(fields.map((field, at) => [field.name, textOf(row[at], field)])),
    );
    return { columns, rows, touched: 0, serial: "" };
  }

  const { affectedRows, insertId, info } = result as ResultSetHeader;
  // `on duplicate key update` counts a row twice. Only an insert of several rows lists its records.
  const records = /^\s*insert\b/i.test(sql) ? Number(/Records: (\d+)/.exec(info)?.[1] ?? 1) : null;
  const touched = Math.min(affectedRows, records ?? affectedRows);
  return { columns, rows: [], touched, serial: String(insertId) };
}
