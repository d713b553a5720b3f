import { parameterNames, withPlaceholders } from "#app/platform/lib/sql-text.ts";
import type { Columns, ProductTransaction } from "../database.ts";
import { productError } from "../errors.ts";
import { outlineOf } from "./adopters-statement.ts";
import { sourceReads } from "./rows.server.ts";
import {
  type Bind,
  type Bound,
  type Place,
  quoted,
  type Session,
  type StoredColumn,
  select,
  type WriteRules,
} from "./session.ts";

const named = (columns: StoredColumn[], name: string | undefined): StoredColumn | undefined =>
  columns.find((column) => column.name.toLowerCase() === name?.toLowerCase());

/** A table that may be written to, and the parts of a statement about it. */
interface Target {
  name: string;
  columns: StoredColumn[];
  matching(where: Columns): (bind: Bind) => string;
  valuesFor(set: Columns, row?: Place["row"]): Promise<[column: string, value: Bound][]>;
}

async function targetOf(session: Session, rules: WriteRules, table: string): Promise<Target> {
  const columns = await rules.columnsOf(table);
  if (columns.length === 0) {
    throw productError(`There is no table ${table} that the role may use.`, "schema");
  }
  await rules.requireRollback(table.split("."));

  function columnOf(name: string): StoredColumn {
    const column = named(columns, name);
    if (column) return column;
    throw productError(`The table ${table} has no column "${name}".`, "schema");
  }

  return {
    name: session.dialect.table(table),
    columns,

    matching: (where) => (bind) =>
      Object.entries(where)
        .map(([name, value]) =>
          value === null
            ? `${quoted(name)} is null`
            : session.isAmong(quoted(name), columnOf(name).keyType, [String(value)], bind),
        )
        .join(" and "),

    async valuesFor(set, row) {
      const values: [string, Bound][] = [];
      for (const [name, value] of Object.entries(set)) {
        const column = columnOf(name);
        values.push([quoted(name), await rules.storable(value, { table, column, row })]);
      }
      return values;
    },
  };
}

/** The adopter's statement, with each parameter in the form of the column that it is meant for. */
async function boundStatement(
  { dialect }: Session,
  rules: WriteRules,
  statement: string,
  parameters: Columns,
): Promise<(bind: Bind) => string> {
  const { names, table, columns } = outlineOf(statement, dialect.name);
  await rules.requireRollback(names);
  const stored = await rules.columnsOf(table);

  const values: Bound[] = [];
  for (const [at, name] of parameterNames(statement, dialect.name).entries()) {
    const [value, column] = [parameters[name], named(stored, columns[at])];
    if (value === undefined) {
      const problem = `We cannot tell whether :${name} is a parameter. Remove the statement's comments.`;
      throw productError(problem, "schema");
    }
    values.push(await rules.storable(value, column && { table, column }));
  }
  return (bind) => withPlaceholders(statement, dialect.name, () => bind(values.shift() ?? null));
}

export function transactionOn(session: Session, rules: WriteRules): ProductTransaction {
  const targets = new Map<string, Target>();
  async function target(table: string): Promise<Target> {
    const found = targets.get(table) ?? (await targetOf(session, rules, table));
    targets.set(table, found);
    return found;
  }

  return {
    read: async (source, accountId) =>
      (await sourceReads.read(session, source, [accountId])).get(accountId) ?? [],

    run: async (statement, parameters) =>
      (await session.execute(await boundStatement(session, rules, statement, parameters))).touched,

    async check(statement) {
      const nulls = Object.fromEntries(parameterNames(statement).map((name) => [name, null]));
      const bound = await boundStatement(session, rules, statement, nulls);
      await session.execute((bind) => `explain ${bound(bind)}`);
    },

    async describeTable(table) {
      const { columns } = await target(table);
      return {
        // A default that is no serial number counts as none, since MySQL cannot say what it gave.
        columns: new Map(
          columns.map(({ name, isWritable, isSerial }) => [
            name,
            { isWritable, hasDefault: isSerial },
          ]),
        ),
        mayAddAndRemove: await rules.mayAddAndRemove(table),
        barredCommands: [],
      };
    },

    async lock(table, where, columns) {
      const { name, matching } = await target(table);
      const list = columns.map((column) => `${quoted(column)} as ${quoted(column)}`);
      return select(
        session,
        (bind) =>
          `select ${list} from ${name} where ${matching(where)(bind)} limit 2 ${rules.locking}`,
      );
    },

    async update(table, where, set) {
      const { name, matching, valuesFor } = await target(table);
      const values = await valuesFor(set, matching(where));
      await session.execute((bind) => {
        const list = values.map(([column, value]) => `${column} = ${bind(value)}`);
        return `update ${name} set ${list} where ${matching(where)(bind)}`;
      });
    },

    async insert(table, set) {
      const { name, columns, valuesFor } = await target(table);
      if (!set.id && !named(columns, "id")?.isSerial) {
        throw productError(`We cannot add a row to ${table}, whose id is not numbered.`, "schema");
      }

      const values = await valuesFor(set);
      const { serial } = await session.execute(
        (bind) => `insert into ${name} (${values.map(([column]) => column)})
          values (${values.map(([, value]) => bind(value))})`,
      );
      return String(set.id ?? serial);
    },

    async delete(table, where) {
      const { name, matching } = await target(table);
      await session.execute((bind) => `delete from ${name} where ${matching(where)(bind)}`);
    },
  };
}
