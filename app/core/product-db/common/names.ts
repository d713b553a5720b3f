import type { Dialect } from "../tables.ts";
import { quoted } from "./session.ts";

/** Those that MySQL 9, MariaDB 11 or SQLite will not take as a bare name. */
const RESERVED = new Set(
  `accessible add all alter analyze and as asc asensitive autoincrement before between bigint binary
  blob both by call cascade case cast change char character check collate column commit condition
  constraint continue convert create cross cube cume_dist current_date current_role current_time
  current_timestamp current_user cursor database databases day_hour day_microsecond day_minute
  day_second dec decimal declare default deferrable delayed delete delete_domain_id dense_rank desc
  describe deterministic distinct distinctrow div do_domain_ids double drop dual each else elseif
  empty enclosed escape escaped except exists exit explain external false fetch first_value float
  float4 float8 for force foreign from full fulltext function general generated get grant group
  grouping groups having high_priority hour_microsecond hour_minute hour_second if ignore
  ignore_domain_ids ignore_server_ids in index indexed infile inner inout insensitive insert int int1
  int2 int3 int4 int8 integer intersect interval into io_after_gtids io_before_gtids is isnull
  iterate join json_table key keys kill lag last_value lateral lead leading leave left library like
  limit linear lines load localtime localtimestamp lock long longblob longtext loop low_priority
  manual master_bind master_heartbeat_period master_ssl_verify_server_cert match maxvalue mediumblob
  mediumint mediumtext middleint minute_microsecond minute_second mod modifies natural
  no_write_to_binlog not nothing notnull nth_value ntile null numeric of offset on optimize
  optimizer_costs option optionally or order out outer outfile over page_checksum parallel
  parse_vcol_expr partition percent_rank portion precision primary procedure purge qualify raise
  range rank read read_write reads real recursive ref_system_id references regexp release rename
  repeat replace require resignal restrict return returning revoke right rlike row row_number rows
  schema schemas second_microsecond select sensitive separator set show signal slow smallint spatial
  specific sql sql_big_result sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning
  ssl starting stats_auto_recalc stats_persistent stats_sample_pages stored straight_join system
  table tablesample terminated then tinyblob tinyint tinytext to trailing transaction trigger true
  undo union unique unlock unsigned update usage use using utc_date utc_time utc_timestamp values
  varbinary varchar varcharacter varying vector virtual when where while window with write xor
  year_month zerofill`.split(/\s+/),
);

const column = (name: string): string =>
  /^[a-z]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase()) ? name : quoted(name);

export const names: Pick<Dialect, "column" | "table"> = {
  column,
  table: (name) => name.split(".").map(column).join("."),
};

/** A step of digits is taken for a place in a list. */
export const jsonPath = (path: string[]): string =>
  `$${path.map((step) => (/^\d+$/.test(step) ? `[${step}]` : `.${jsonKey(step)}`)).join("")}`;

const jsonKey = (key: string): string => (/^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key));
