import { gunzipSync } from "node:zlib";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { isUserError, messageOf, UserError } from "~/base/errors";
import { fileTooLarge, MAX_FILE_BYTES } from "~/base/read-whole";
import { isGzip, isZip } from "./signature";

const MAX_LAYERS = 3;

function fileInZip(bytes: Uint8Array): Uint8Array {
  const entries: UnzipFileInfo[] = [];
  unzipSync(bytes, { filter: (entry) => entries.push(entry) < 0 });
  if (entries.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) {
    throw new UserError("unreadable_file", "This is a spreadsheet workbook. Save the sheet as CSV.");
  }
  const files = entries.filter(({ name }) => !/\/$|(^|\/)(\.|__MACOSX)/.test(name));
  // Search Console puts its URLs in Table.csv, beside a chart's data.
  const chosen = files.length === 1 ? files[0] : files.find(({ name }) => /(^|\/)table\.csv$/i.test(name));
  if (!chosen) {
    const names = files.slice(0, 5).map(({ name }) => name);
    throw new UserError(
      "unreadable_file",
      `The zip holds ${files.length} files (${names.join(", ")}). Unzip it and pick one.`,
    );
  }
  if (chosen.originalSize > MAX_FILE_BYTES) throw fileTooLarge();
  return unzipSync(bytes, { filter: ({ name }) => name === chosen.name })[chosen.name] ?? new Uint8Array();
}

function unpackLayer(bytes: Uint8Array): Uint8Array {
  try {
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES }) : fileInZip(bytes);
  } catch (error) {
    if (isUserError(error)) throw error;
    if (error instanceof RangeError) throw fileTooLarge();
    throw new UserError(
      "unreadable_file",
      `The ${isGzip(bytes) ? "gzip" : "zip"} file is damaged: ${messageOf(error)}.`,
    );
  }
}

/** A file's content without its gzip or zip wrapping, which is known by its bytes and not by its name. */
export function unpack(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge();
  let content = bytes;
  for (let layers = 0; isGzip(content) || isZip(content); layers++) {
    if (layers === MAX_LAYERS)
      throw new UserError("unreadable_file", `The file is packed more than ${MAX_LAYERS} times.`);
    content = unpackLayer(content);
  }
  return content;
}
