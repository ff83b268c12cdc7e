import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { isUserError } from "~/base/errors";
import { openFile } from "~/formats/files/open-file.server";
import { toXlsx } from "~/formats/files/write-xlsx";

const cellsOf = (bytes) =>
  openFile(bytes)
    .rows()
    .map(({ cells }) => cells);

/** Node has no encoders for code pages, so each is made from its decoder. */
function encode(text, label) {
  const codes = new Map();
  const learn = (...bytes) => codes.set(new TextDecoder(label).decode(Uint8Array.from(bytes), { stream: true }), bytes);
  for (let byte = 0; byte < 256; byte++) learn(byte);
  for (let pair = 0x8140; [...text].some((letter) => !codes.has(letter)) && pair < 0xffff; pair++) {
    learn(pair >> 8, pair & 255);
  }
  return Buffer.from([...text].flatMap((letter) => codes.get(letter)));
}

test.each([
  "/menü",
  "/größe /straße",
  "/café /œuvre /crème-brûlée",
  "/ação /informações",
  "/año /¿qué",
  "/blåbær /søk",
  "/hyvää-päivää",
  "/þjónusta",
  "/l’été /5€",
  "/città",
])("%s in Windows-1252 is read, and the warning shows it", (paths) => {
  const { text, warnings } = openFile(encode(`URL\r\n${paths}\r\n`, "windows-1252"));
  expect(text).toBe(`URL\n${paths}\n`);
  expect(warnings).toEqual([expect.stringContaining(`Line 2: ${paths}`)]);
});

test.each([
  ["windows-1251", "/новости/о-компании /контакты"],
  ["windows-1251", "/цены"],
  ["windows-1250", "/usługi /książki"],
  ["windows-1250", "/příliš /články"],
  ["windows-1254", "/hakkımızda /iletişim"],
  ["windows-1253", "/επικοινωνία /προϊόντα"],
  ["shift_jis", "/会社概要 /お問い合わせ"],
  ["shift_jis", "/ニュース"],
  ["euc-kr", "/회사소개 /공지사항"],
  ["gb18030", "/关于我们 /产品中心"],
  ["macintosh", "/café /menü /tårta"],
])("%s is refused by name: %s", (label, paths) => {
  const bytes = encode(`URL\n${paths}\n`, label);
  expect(() => openFile(bytes)).toThrow(new RegExp(`Line 2 .* --encoding ${label}`));
  expect(openFile(bytes, label).text).toBe(`URL\n${paths}\n`);
});

test("UTF-8 with a stray byte is not read as Windows-1252, which would garble the rest", () => {
  const bytes = Buffer.concat([Buffer.from("/tårta\n"), Buffer.from("/caf\xe9\n/men\xfc\n", "latin1")]);
  expect(() => openFile(bytes)).toThrow(/Line 2 .* UTF-8 mixed/);
});

test("comments do not hide the separator", () => {
  const text = '# ----\n# A "title, of sorts\n# b\n# c\n# ----\n\nPath;Views\n/a,b;4\n';
  expect(cellsOf(Buffer.from(text))).toEqual([
    ["Path", "Views"],
    ["/a,b", "4"],
  ]);
});

function workbook(sheets, parts = {}) {
  const names = Object.keys(sheets);
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}" ${name === "Secret" ? 'state="hidden"' : ""}/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((name) => `<Relationship Id="${name}" Type="x/worksheet" Target="/xl/${name}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(
      names.map((name) => [`xl/${name}.xml`, `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`]),
    ),
    ...parts,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)]))));
}
const textRow = (text) => `<row><c t="str"><v>${text}</v></c></row>`;

test("a workbook's cells read as they show", () => {
  const row = `<x:row r="3"><x:c r="A3" t="s"><x:v>0</x:v></x:c><c r="C3" s="1"><v>44561.5</v></c>
    <c t="b"><v>1</v></c><c t="str"><f>A1</f><v>/b_x005F_x0041_</v></c><c><v>404.0</v></c></x:row>`;
  const parts = {
    "xl/sharedStrings.xml": "<sst><si><r><t>/会</t></r><r><t>社</t></r><rPh><t>カイシャ</t></rPh></si></sst>",
    "xl/styles.xml": '<s><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></s>',
  };
  expect(openFile(workbook({ A: row }, parts)).rows()).toEqual([
    { line: 3, cells: ["/会社", "", "2026-01-01 12:00:00", "TRUE", "/b_x0041_", "404"] },
  ]);
});

test("the visible sheet with the most paths is read, and others with paths are named", () => {
  const sheets = {
    Chart: textRow("1").repeat(9),
    Old: textRow("/o"),
    Table: textRow("/a").repeat(2),
    Secret: textRow("/s").repeat(3),
  };
  const { rows, warnings } = openFile(workbook(sheets));
  expect(rows().map(({ cells }) => cells[0])).toEqual(["/a", "/a"]);
  expect(warnings).toEqual([expect.stringMatching(/sheet "Table" was read. To read "Old", save/)]);
});

test("of a zip of tables, the one with URLs is read", () => {
  const zip = zipSync({ "Diagramm.csv": strToU8("Datum,Seiten\n2026-01-01,4"), "Tabelle.csv": strToU8("URL\n/a") });
  expect(cellsOf(zip)).toEqual([["URL"], ["/a"]]);
});

test("a zip or workbook that unpacks hugely is refused, whatever size it declares", () => {
  const declaring = (size) => {
    const bytes = workbook({ A: textRow("/a").repeat(1000) });
    bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02") + 24);
    return bytes;
  };
  expect(() => openFile(declaring(2 ** 31))).toThrow(/larger than 100 MB/);
  expect(() => openFile(declaring(100))).toThrow(/sizes do not fit/);
  const long = { "xl/sharedStrings.xml": `<sst><si><t>${"x".repeat(200_000)}</t></si></sst>` };
  expect(() => openFile(workbook({ A: '<row><c t="s"><v>0</v></c></row>'.repeat(600) }, long))).toThrow(/100 MB/);
});

test("an old Excel file is named", () => {
  expect(() => openFile(Buffer.from("d0cf11e0a1b11ae10000", "hex"))).toThrow(/Excel 97–2003/);
});

test("every text cell of our workbook is text, and reads back", () => {
  const piece = fc.constantFrom(
    "=",
    "+1",
    "_x0041_",
    "_x0041",
    "<&>",
    "\r\n",
    "\x01",
    "😀",
    "\ud800",
    "1/2",
    "'",
    "\uFFFF",
  );
  const cell = fc.array(piece, { minLength: 1 }).map((pieces) => `${pieces.join("")}.`.trim());
  fc.assert(
    fc.property(fc.array(fc.array(cell, { minLength: 1, maxLength: 30, size: "max" }), { minLength: 1 }), (rows) => {
      const bytes = toXlsx(rows);
      expect(cellsOf(bytes)).toEqual(rows);
      expect(Buffer.from(unzipSync(bytes)["xl/worksheets/sheet1.xml"]).toString()).not.toMatch(/<[fv]>/);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("any damage inside a workbook, and any bytes, give rows or a named error", () => {
  const parts = unzipSync(
    toXlsx([
      ["URL", 1],
      ["/a", 2],
    ]),
  );
  const insert = fc.constantFrom("", "<", '"', "&", "-1", "1e999", "ZZZ", ' t="s"', ' s="9"', "<row>", "</c>");
  const damaged = fc
    .tuple(fc.constantFrom(...Object.keys(parts)), fc.noBias(fc.nat(700)), fc.nat(9), insert)
    .map(([name, at, cut, added]) => {
      const xml = Buffer.from(parts[name]).toString();
      return zipSync({ ...parts, [name]: strToU8(xml.slice(0, at) + added + xml.slice(at + cut)) }, { level: 0 });
    });
  const check = fc.property(fc.oneof(damaged, fc.uint8Array({ min: 1, maxLength: 60 })), (bytes) => {
    try {
      expect(
        cellsOf(bytes)
          .flat()
          .filter((cell) => typeof cell !== "string"),
      ).toEqual([]);
    } catch (error) {
      if (!isUserError(error)) throw error;
    }
  });
  fc.assert(check, { seed: 1, numRuns: 600 });
});
