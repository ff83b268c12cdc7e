import { UserError } from "~/base/errors";

/** The encoding that the bytes themselves show: a byte-order mark, UTF-16's zero bytes, or an XML declaration. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xef && second === 0xbb) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && bytes[3] === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && bytes[2] === 0)) return "utf-16be";
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/i.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new UserError("unknown_encoding", `The encoding "${encoding}" is not known. Save the file as UTF-8.`);
  }
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string {
  const decoder = decoderFor(encoding);
  try {
    // Streaming avoids a shortcut in Node that reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n?|\n/);
    const index = lines.findIndex((line) => line.includes("\uFFFD"));
    throw new UserError(
      "unknown_encoding",
      `Line ${index + 1} is not ${encoding.toUpperCase()} text (${lines[index]?.slice(0, 80)}), and the file does not say which encoding it has. Save it as UTF-8.`,
    );
  }
}

/** A file's text, with `\n` line ends. A legacy code page is never guessed: a wrong letter would be a wrong path. */
export function decodeText(bytes: Uint8Array, encoding = "utf-8"): string {
  const text = decodeStrictly(bytes, markedEncoding(bytes) ?? encoding);
  if (text.includes("\0")) throw new UserError("unreadable_file", "This is not a text file in UTF-8 or UTF-16.");
  return text.replaceAll("\uFEFF", "").replace(/\r\r\n|\r\n?/g, "\n");
}
