export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
export const isZip = (bytes: Uint8Array): boolean => [0x50, 0x4b, 3, 4].every((byte, i) => bytes[i] === byte);

/** The container of Excel 97–2003 files, and of any workbook with a password. */
export const isOldOffice = (bytes: Uint8Array): boolean =>
  [0xd0, 0xcf, 0x11, 0xe0].every((byte, i) => bytes[i] === byte);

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
