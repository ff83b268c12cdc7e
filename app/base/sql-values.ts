import type { ColumnType } from "./db/sql";

type Value = string | number | boolean | null;

/** Gathers the values of a statement that is put together from parts. */
export class Values {
  readonly all: Value[] = [];

  /** Gives the value's placeholder. */
  of(value: Value): string {
    return `$${this.all.push(value)}`;
  }

  /** Gives what follows IN. */
  list(type: ColumnType, values: readonly Value[]): string {
    const list = this.of(JSON.stringify(values.map((value) => [value])));
    return `(SELECT CAST(value ->> 0 AS ${type}) FROM json_array_elements(${list}::json))`;
  }

  /** Gives what follows LIKE, for text that holds `part`. */
  holding(part: string): string {
    return `${this.of(`%${part.replace(/[!%_]/g, "!$&")}%`)} ESCAPE '!'`;
  }
}
