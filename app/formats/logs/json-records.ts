import type { Chunks } from "~/formats/files/chunks.server";
import { MAX_LINE_BYTES } from "./line-splitter";

/** The key under which a download holds its records. */
const ENVELOPE =
  /"(?:records|events|logEvents|entries|logs|hits|data|results?|value|items|requests|rows)"\s*:\s*\[\s*\{$/i;
const ENVELOPE_ANYWHERE = new RegExp(ENVELOPE.source.slice(0, -1), "i");
const [QUOTE, BACKSLASH, SPACE, NEWLINE] = [0x22, 0x5c, 0x20, 0x0a];
const [OPEN, CLOSE, OPEN_LIST, CLOSE_LIST] = [0x7b, 0x7d, 0x5b, 0x5d];

/** Whether a file is JSON that does not have one record a line. */
export function isJsonDocument(head: Buffer): boolean {
  const text = head.toString("utf8").trimStart();
  const firstLine = /^.*/.exec(text)?.[0] ?? "";
  return (
    /^\[\s*\{|^\{\s*[\r\n]/.test(text) ||
    (text.startsWith("{") &&
      (ENVELOPE_ANYWHERE.test(firstLine) || /\}\s*\{"/.test(firstLine) || !firstLine.trimEnd().endsWith("}")))
  );
}

/** Puts each record of a JSON array, a download or a run of objects on a line, in bounded memory. */
export async function* oneRecordALine(chunks: Chunks): AsyncGenerator<Buffer> {
  // One byte over the limit, so that the line is counted as too long.
  const record = Buffer.alloc(MAX_LINE_BYTES + 2);
  let [length, depth, recordDepth] = [0, 0, -1];
  let [isInString, isEscaped] = [false, false];
  /** The depth of the list whose items are the records. Objects at the top are records too. */
  let listDepth = 0;

  for await (const chunk of chunks) {
    const lines: Buffer[] = [];
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i] as number;
      if (byte < SPACE || (byte === SPACE && !isInString)) continue;
      const isSyntax = !isInString;
      if (isEscaped) isEscaped = false;
      else if (byte === BACKSLASH) isEscaped = isInString;
      else if (byte === QUOTE) isInString = !isInString;

      if (isSyntax && byte === OPEN && recordDepth < 0 && depth === listDepth) recordDepth = depth;
      if (recordDepth >= 0 && length <= MAX_LINE_BYTES) record[length++] = byte;
      if (!isSyntax) continue;
      if (
        byte === OPEN &&
        recordDepth === 0 &&
        record[length - 2] === OPEN_LIST &&
        ENVELOPE.test(record.toString("latin1", Math.max(0, length - 20), length))
      ) {
        [record[0], length, recordDepth, listDepth] = [byte, 1, depth, depth];
      }
      if (byte === OPEN_LIST && depth === 0) listDepth = 1;
      if (byte === OPEN || byte === OPEN_LIST) depth++;
      if ((byte !== CLOSE && byte !== CLOSE_LIST) || depth === 0) continue;
      if (--depth < listDepth) listDepth = -1;
      if (depth === 0) listDepth = 0;
      if (depth !== recordDepth) continue;
      record[length] = NEWLINE;
      lines.push(Buffer.from(record.subarray(0, length + 1)));
      [length, recordDepth] = [0, -1];
    }
    if (lines.length > 0) yield Buffer.concat(lines);
  }
  if (length > 0) yield record.subarray(0, length);
}
