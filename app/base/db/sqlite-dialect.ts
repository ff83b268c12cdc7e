/** Raw SQL and migrations are written once, for PostgreSQL. These are the spellings that SQLite needs instead. */
const SPELLINGS: [RegExp, string][] = [
  [/\bjson_array_elements\((\$\d+)::json\)/g, "json_each($1)"],
  [/\$(\d+)/g, "?$1"],
  [/\bjson_agg\(/g, "json_group_array("],
  [/\bjson_build_array\(/g, "json_array("],
  [/\bGREATEST\(/g, "MAX("],
  [/\bLEAST\(/g, "MIN("],
  [/\bSERIAL PRIMARY KEY\b/g, "INTEGER PRIMARY KEY AUTOINCREMENT"],
  // For small rows with a composite key, which SQLite would otherwise store twice.
  [/\/\* WITHOUT ROWID \*\//g, "WITHOUT ROWID"],
];

export const toSqlite = (sql: string): string =>
  SPELLINGS.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), sql);
