import { strToU8, zipSync } from "fflate";
import { UserError } from "~/base/errors";
import type { Cell } from "./csv";

/** Excel's own limits. */
const MAX_ROWS = 1_048_576;
const MAX_CELL_LENGTH = 32_767;

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const relations = (...targets: [type: string, target: string][]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets
    .map(([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${RELATION}/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

const FIXED_PARTS = {
  "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/></Types>`,
  "_rels/.rels": relations(["officeDocument", "xl/workbook.xml"]),
  "xl/_rels/workbook.xml.rels": relations(["worksheet", "worksheets/sheet1.xml"], ["styles", "styles.xml"]),
  "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets><sheet name="Pathmend" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  // Style 1 has the Text format, so a cell that starts with = stays text when it is edited too.
  "xl/styles.xml": `<styleSheet ${MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf xfId="0"/><xf xfId="0" numFmtId="49" applyNumberFormat="1" quotePrefix="1"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
};

/** What XML cannot hold is written `_xHHHH_`, as is the underscore of text that looks like that. */
const escape = (text: string): string =>
  text
    .replace(/_(?=x[\da-f]{4})|(?![\t\n])[\p{Cc}\p{Cs}\uFEFF\uFFFE\uFFFF]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
    })
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

const columnName = (place: number): string =>
  (place < 26 ? "" : columnName(Math.floor(place / 26) - 1)) + String.fromCharCode(65 + (place % 26));

function cellXml(cell: Cell, reference: string): string {
  if (cell === null || cell === undefined || cell === "") return "";
  if (typeof cell === "number" && Number.isFinite(cell)) return `<c r="${reference}"><v>${cell}</v></c>`;
  const text = String(cell);
  if (text.length > MAX_CELL_LENGTH) throw new UserError("too_large", `Cell ${reference} is too long for Excel.`, 413);
  return `<c r="${reference}" s="1" t="inlineStr"><is><t xml:space="preserve">${escape(text)}</t></is></c>`;
}

function columnsXml(rows: readonly (readonly Cell[])[]): string {
  const columns = (rows[0] ?? []).map((_, place) => {
    const longest = Math.max(...rows.slice(0, 200).map((row) => String(row[place] ?? "").length));
    return `<col min="${place + 1}" max="${place + 1}" width="${Math.min(70, Math.max(8, longest) + 2)}" customWidth="1"/>`;
  });
  return columns.length > 0 ? `<cols>${columns.join("")}</cols>` : "";
}

/** A workbook of one sheet. Numbers are numbers, and all else is text: never a formula, a date or a link. */
export function toXlsx(rows: readonly (readonly Cell[])[]): Uint8Array {
  if (rows.length > MAX_ROWS) throw new UserError("too_large", "There are too many rows for Excel. Use CSV.", 413);
  const data = rows.map((row, i) => {
    return `<row r="${i + 1}">${row.map((cell, place) => cellXml(cell, `${columnName(place)}${i + 1}`)).join("")}</row>`;
  });
  const sheet = `<worksheet ${MAIN}>${columnsXml(rows)}<sheetData>${data.join("")}</sheetData></worksheet>`;
  const parts = Object.entries({ ...FIXED_PARTS, "xl/worksheets/sheet1.xml": sheet });
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  const files = Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(declaration + xml)]));
  // With a fixed time, the same rows give the same bytes.
  return zipSync(files, { mtime: new Date(2000, 0) });
}
