import { gunzipSync } from "node:zlib";
import { messageOf, UserError } from "~/base/errors";
import { fileTooLarge, MAX_FILE_BYTES } from "~/base/read-whole";
import { isGzip, isZip } from "./signature";
import { Zip } from "./zip.server";

const MAX_LAYERS = 3;
const MAX_TABLES_IN_ZIP = 10;

/** Search Console zips its URLs with a chart's data, under names in the user's language. */
function tablesOfUrls(zip: Zip, names: string[]): Buffer[] {
  if (names.length > MAX_TABLES_IN_ZIP || !names.every((name) => /\.csv$/i.test(name))) return [];
  const tables = names.flatMap((name) => zip.read(name) ?? []);
  return tables.filter((table) => /^"?(\/|https?:\/\/)/m.test(table.toString("latin1", 0, 4096)));
}

function fileIn(zip: Zip): Uint8Array {
  if (zip.names.some((name) => /^(mimetype|\[Content_Types]\.xml|Index\/Document\.iwa)$/.test(name))) {
    throw new UserError("unreadable_file", "This is an office document, but no .xlsx workbook. Save the sheet as CSV.");
  }
  const names = zip.names.filter((name) => !/\/$|(^|\/)(\.|__MACOSX)/.test(name));
  const named = names.length === 1 ? names[0] : names.find((name) => /(^|\/)table\.csv$/i.test(name));
  const [file, second] = named === undefined ? tablesOfUrls(zip, names) : [zip.read(named)];
  if (file && !second) return file;
  const message = `The zip holds ${names.length} files (${names.slice(0, 5).join(", ")}). Unzip it and pick one.`;
  throw new UserError("unreadable_file", message);
}

function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw fileTooLarge();
    throw new UserError("unreadable_file", `The gzip file is damaged: ${messageOf(error)}.`);
  }
}

/** A file's content without its gzip or zip wrapping, which is known by its bytes. An .xlsx workbook stays whole. */
export function unpack(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  let content = bytes;
  for (let layers = 0; isGzip(content) || isZip(content); layers++) {
    const zip = isZip(content) ? new Zip(content) : undefined;
    if (zip?.names.includes("xl/workbook.xml")) break;
    if (layers === MAX_LAYERS) {
      throw new UserError("unreadable_file", `The file is packed more than ${MAX_LAYERS} times.`);
    }
    content = zip ? fileIn(zip) : gunzip(content);
  }
  return content;
}
