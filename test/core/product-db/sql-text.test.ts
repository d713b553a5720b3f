import { expect, test } from "vitest";
import { isOneStatement, parameterNames, withPlaceholders } from "#app/platform/lib/sql-text.ts";

test.each([
  ["postgres", String.raw`set a = :plan::text, b = 'c:\', c = $q$ :no; $q$, d = e'\' :no' -- :no`],
  ["postgres", "set a = tags[:plan] #>> '{a}' /* it's :no; */"],
  ["mysql", String.raw`set a = :plan, b = 'it\'s :no;'`],
  ["mysql", 'set `a;:no` = :plan, b = "\\" :no" # it\'s :no'],
  ["mysql", "set a = :plan\n# :no; more\n"],
  ["sqlite", "set `a;:no` = :plan, [b :no] = 'c:\\' -- it's :no"],
])("in %s, %s has one parameter, even before its dialect is known", (dialect, text) => {
  expect([parameterNames(text, dialect), parameterNames(text)]).toEqual([["plan"], ["plan"]]);
  expect([isOneStatement(text, dialect), isOneStatement(text)]).toEqual([true, true]);
  expect(isOneStatement(`${text}\n; select 1`)).toBe(false);
});

test("MySQL keeps its hints, and two minus signs with no space after them", () => {
  expect(withPlaceholders("/*+ x */ a = 1--:plan; -- b", "mysql", () => "?")).toBe(
    "/*+ x */ a = 1--?",
  );
});
