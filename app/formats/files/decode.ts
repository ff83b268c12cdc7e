import { UserError } from "~/base/errors";
import { likelyCodePage, WESTERN } from "./code-page";
import { isOldOffice, isZip, markedEncoding } from "./signature";

export interface DecodedText {
  /** With `\n` line ends. */
  text: string;
  warnings: string[];
}

const SHOWN_LENGTH = 80;

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new UserError("unknown_encoding", `The encoding "${encoding}" is not known. Save the file as UTF-8.`);
  }
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding);
  try {
    // Streaming avoids a shortcut in Node that reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The number of the first line that matches, and the part of it around the match. */
function firstLineWith(pattern: RegExp, text: string): [line: number, shown: string] {
  const at = text.search(pattern);
  const before = text.slice(0, at).split(/\r\r\n|\r\n?|\n/);
  const start = (before.at(-1) ?? "").slice(-SHOWN_LENGTH / 2);
  const shown = start + text.slice(at, at + SHOWN_LENGTH - start.length).replace(/[\r\n][^]*/, "");
  return [before.length, shown.replace(/\p{Cc}/gu, " ")];
}

function notIn(encoding: string, bytes: Uint8Array, advice: string): UserError {
  const [line, shown] = firstLineWith(/\uFFFD/, new TextDecoder(encoding).decode(bytes));
  return new UserError("unknown_encoding", `Line ${line} is not ${encoding.toUpperCase()} text (${shown}). ${advice}`);
}

const notText = (): UserError => new UserError("unreadable_file", "This is not a text file in UTF-8 or UTF-16.");

function tidy(text: string): string {
  if (text.includes("\0")) throw notText();
  return text.replaceAll("\uFEFF", "").replace(/\r\r\n|\r\n?/g, "\n");
}

function refuseWorkbooks(bytes: Uint8Array): void {
  if (isZip(bytes)) throw new UserError("unreadable_file", "This is a workbook, where text is needed. Save it as CSV.");
  if (!isOldOffice(bytes)) return;
  const message = "This is an Excel 97–2003 workbook, or one with a password. Save it as .xlsx with none, or as CSV.";
  throw new UserError("unreadable_file", message);
}

/** A file's text, with `\n` line ends. No code page is guessed. */
export function decodeText(bytes: Uint8Array, encoding = "utf-8"): string {
  refuseWorkbooks(bytes);
  const used = markedEncoding(bytes) ?? encoding;
  const text = decodeStrictly(bytes, used);
  if (text === undefined) throw notIn(used, bytes, "Save the file as UTF-8.");
  return tidy(text);
}

/**
 * As `decodeText`, but unmarked text that is not UTF-8 may be Windows-1252, as Excel saves it in the West.
 * A wrong letter would be a wrong path, so that is said, and text that looks like another code page is refused.
 */
export function decodeOrGuess(bytes: Uint8Array, encoding?: string): DecodedText {
  if (encoding ?? markedEncoding(bytes)) return { text: decodeText(bytes, encoding), warnings: [] };
  refuseWorkbooks(bytes);
  const unicode = decodeStrictly(bytes, "utf-8");
  if (unicode !== undefined) return { text: tidy(unicode), warnings: [] };
  if (bytes.includes(0)) throw notText();

  const { name, label } = likelyCodePage(bytes);
  if (label !== WESTERN.label) {
    const option = label ? `, or give --encoding ${label}` : "";
    throw notIn("utf-8", bytes, `The file looks like ${name}. Save it as UTF-8${option}.`);
  }
  const text = decodeText(bytes, label);
  const [line, shown] = firstLineWith(/\P{ASCII}/u, text);
  const advice = "If those letters are wrong, save the file as UTF-8";
  return { text, warnings: [`The file is not UTF-8, and was read as Windows-1252. ${advice}. Line ${line}: ${shown}`] };
}
