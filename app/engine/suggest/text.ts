const ASCII_ONLY = /^[ -~]*$/;
const LETTERS_WITHOUT_MARK: Record<string, string> = {
  ß: "ss", æ: "ae", Æ: "Ae", œ: "oe", Œ: "Oe", ø: "o", Ø: "O", ł: "l", Ł: "L", đ: "d", Đ: "D", ð: "d", Ð: "D", þ: "th", Þ: "Th", ı: "i",
}; // prettier-ignore

/** Takes the accents off Latin letters. */
export function deburr(text: string): string {
  if (ASCII_ONLY.test(text)) return text;
  return text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .replace(/[\u00c0-\u017f]/g, (letter) => LETTERS_WITHOUT_MARK[letter] ?? letter);
}

/** Decodes what can be decoded, and leaves broken escapes as they are. */
export function decodeEscapes(text: string): string {
  if (!text.includes("%")) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (escaped) => {
    try {
      return decodeURIComponent(escaped);
    } catch {
      return escaped;
    }
  });
}
