import { unguardCell } from "~/formats/files/csv";
import { readTable } from "~/formats/files/table";
import { columnNames, findLayout, type ColumnChoice, type Columns, type Layout } from "./csv-columns";
import { fromRegex } from "./from-regex";
import { fromRedirection } from "./redirection";
import { readEach, reject, type FoundRule, type RuleFile } from "./rule-file";

const ON = /^(1|true|yes|on|active|enabled)$/i;
const OFF = /^(0|false|no|off|inactive|disabled)$/i;
const STATUS_WORDS: [RegExp, number][] = [
  [/^(moved )?permanent/i, 301],
  [/^(temp|found)/i, 302],
  [/^gone/i, 410],
];

/** A spreadsheet may write 301 as "301,00" or "3.01E+02", and a person as "301 Moved Permanently". */
function statusOf(cell: string): number | undefined {
  const code = Number(/^\d+(?:[.,]\d+)?(?:e\+?\d+)?/.exec(cell)?.[0].replace(",", "."));
  return Number.isInteger(code) ? code : STATUS_WORDS.find(([words]) => words.test(cell))?.[1];
}

const isPluginExport = ({ regex, status }: Columns): boolean => regex !== undefined && status !== undefined;

function readRow(cells: string[], { columns, header }: Layout): FoundRule | undefined {
  const cell = (field: keyof Columns) => unguardCell(cells[columns[field] ?? -1] ?? "");
  const word = (field: keyof Columns) => cell(field).normalize("NFKC").toLowerCase().replace(/\.$/, "");
  if (cells[0]?.startsWith("#") && columns.source === 0) return undefined;
  if (header && cells.slice(header.length).some(Boolean)) {
    reject("The row has more cells than the header. Put quotes around a path that holds the separator.");
  }
  const [source, target, written] = [cell("source"), cell("target"), word("status")];
  const isSwitch = columns.status === columns.enabled && (ON.test(written) || OFF.test(written));
  const status =
    written && !isSwitch
      ? (statusOf(written) ?? reject(`"${written}" is not a status code.`))
      : /^(410|gone)$/i.test(target)
        ? 410
        : 301;
  const extras = {
    ...(cell("note") && { note: cell("note") }),
    ...(OFF.test(word("enabled")) && { isEnabled: false }),
  };

  const isRegex = ON.test(word("regex")) || source.startsWith("^");
  if (isPluginExport(columns)) {
    const action = columns.action === columns.status ? "" : word("action");
    return { ...fromRedirection({ source, target, isRegex, status, action }), ...extras };
  }
  const rule = { source, target: status === 410 ? null : target };
  return { ...(isRegex ? fromRegex(rule.source, rule.target) : rule), status, ...extras };
}

export function readCsv(text: string, choice?: ColumnChoice): RuleFile {
  const layout = findLayout(readTable(text), choice);
  return {
    format: isPluginExport(layout.columns) ? "WordPress Redirection" : "CSV",
    columns: columnNames(layout),
    ...readEach(layout.rows, ({ cells }) => readRow(cells, layout)),
  };
}
