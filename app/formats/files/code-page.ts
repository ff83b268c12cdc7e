export interface CodePage {
  name: string;
  /** What TextDecoder calls it, if it knows it. */
  label?: string;
}

interface LatinCodePage extends CodePage {
  /** The letters beyond ASCII of each language that is written in it. */
  alphabets: string[];
}

const WESTERN_ALPHABETS =
  "äöüßé àâæçéèêëîïôœùûüÿ áéíóúüñ áàâãçéêíóôõú àèéìíòóùú àçèéíïòóúü åäöéü æøåé áðéíóúýþæö äöõüšž".split(" ");

export const WESTERN: LatinCodePage = { name: "Windows-1252", label: "windows-1252", alphabets: WESTERN_ALPHABETS };
const TURKISH = { name: "Windows-1254 (Turkish)", label: "windows-1254", alphabets: ["çğıöşüâî\u0307"] };

/** On a tie the first wins. */
const LATIN: LatinCodePage[] = [
  WESTERN,
  {
    name: "Windows-1250 (Central European)",
    label: "windows-1250",
    alphabets: "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ".split(" "),
  },
  TURKISH,
  { name: "Windows-1257 (Baltic)", label: "windows-1257", alphabets: ["ąčęėįšųūž", "āčēģīķļņšūž"] },
  { name: "Mac Roman", label: "macintosh", alphabets: WESTERN_ALPHABETS },
];

/** Each with the bytes of its everyday characters. The narrowest comes first. */
const TWO_BYTE = [
  { name: "EUC-KR (Korean)", label: "euc-kr", pair: /[\xb0-\xc8][\xa1-\xfe]/g },
  { name: "GB 18030 (Chinese)", label: "gb18030", pair: /[\xb0-\xd7][\xa1-\xfe]/g },
  { name: "Shift JIS (Japanese)", label: "shift_jis", pair: /[\x81-\x83\x88-\x98][\x40-\xfc]/g },
  { name: "Big5 (Chinese)", label: "big5", pair: /[\xa4-\xc6][\x40-\xfe]/g },
];

const OTHER_ALPHABETS = [
  { name: "Windows-1251 (Cyrillic)", label: "windows-1251", frequent: /[оеаинтсрвлкы]/g },
  { name: "KOI8-R (Cyrillic)", label: "koi8-r", frequent: /[оеаинтсрвлкы]/g },
  { name: "Windows-1253 (Greek)", label: "windows-1253", frequent: /[αοιετσνηρπκίό]/g },
  { name: "Windows-1255 (Hebrew)", label: "windows-1255", frequent: /[יוהלארתבמשנם]/g },
  { name: "Windows-1256 (Arabic)", label: "windows-1256", frequent: /[اليمونرتبةعد]/g },
  { name: "Windows-874 (Thai)", label: "windows-874", frequent: /[านรอกเงมยลวด]/g },
];

const UNKNOWN = { name: "a code page other than Windows-1252, such as one of DOS" };

const MAX_WORDS = 2000;
/** Signs that Western text has beside its letters, and those that it has between them. */
const SIGN_AT_EDGE = /^[¿¡«‹„‚“‘€£¥§©®°±·•–—…\u00A0]+|[»›”“’‘€£¢¥©®™°²³ªº½¼¾×·•–—…´\u00A0]+$/g;
const SIGN_INSIDE = /[’´·–—…×\u00A0]/;

const decode = (bytes: Uint8Array, label: string | undefined): string =>
  new TextDecoder(label).decode(bytes, { stream: true });

/** The distinct runs of letters that have a byte beyond ASCII, with a character for each byte. */
function oddWords(bytes: Uint8Array): string[] {
  const words = new Set<string>();
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  for (const [word] of text.matchAll(/[a-zA-Z]{0,12}[\x80-\xff][@-~\x80-\xff]{0,60}/g)) {
    if (words.add(word).size === MAX_WORDS) break;
  }
  return [...words];
}

function isSpelledIn(word: string, { alphabets }: LatinCodePage): boolean {
  if (/\p{Ll}(?![A-Z])\p{Lu}/u.test(word)) return false;
  const letters = [...word.toLowerCase().replace(/\p{ASCII}/gu, "")];
  return alphabets.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
}

function misspelled(words: Buffer, codePage: LatinCodePage): number {
  const decoded = decode(words, codePage.label).split(" ");
  // Only the Western reading is allowed signs, or any reading that makes signs of letters would do.
  const parts = (word: string) => (codePage === WESTERN ? word.replace(SIGN_AT_EDGE, "").split(SIGN_INSIDE) : [word]);
  return decoded.filter((word) => !parts(word).every((part) => isSpelledIn(part, codePage))).length;
}

function otherScript(words: Buffer): CodePage {
  const text = words.toString("latin1");
  const paired = TWO_BYTE.find(
    ({ pair }) => text.replace(pair, "").replace(/\p{ASCII}/gu, "").length < text.length / 12,
  );
  if (paired) return paired;
  const counts = OTHER_ALPHABETS.map(({ label, frequent }) => decode(words, label).match(frequent)?.length ?? 0);
  const most = Math.max(...counts);
  return (most * 3 >= text.length && OTHER_ALPHABETS[counts.indexOf(most)]) || UNKNOWN;
}

/**
 * The code page of text that is not UTF-8. Paths give a detector such as chardet too little to go on, so among the Latin
 * code pages the one wins in which most words are spelled with the letters of one language.
 */
export function likelyCodePage(bytes: Uint8Array): CodePage {
  const list = oddWords(bytes);
  const words = Buffer.from(list.join(" "), "latin1");
  // In other scripts whole words lie beyond ASCII.
  const foreign = list.filter((word) => /[\x80-\xff]{4}|^[\xc0-\xff]{3}$|^(?:[\x81-\x83][^]){2}|^\x83/.test(word));
  const unicode = list.filter((word) => !decode(Buffer.from(`${word} `, "latin1"), "utf-8").includes("\uFFFD"));
  if (unicode.some((word) => /[\xc3\xc5]|\xe2\x80/.test(word)) || unicode.length * 2 >= list.length) {
    return { name: "UTF-8 mixed with another encoding" };
  }
  if (foreign.length * 4 >= list.length) return otherScript(words);

  const faults = LATIN.map((codePage) => misspelled(words, codePage));
  const fewest = Math.min(...faults);
  if (fewest * 2 > list.length) return UNKNOWN;
  const best = LATIN[faults.indexOf(fewest)] ?? WESTERN;
  // Turkish ğ, ı and ş are Icelandic ð, ý and þ, but Icelandic has other accents too.
  const western = decode(words, WESTERN.label);
  return best === WESTERN && /[ðýþ]/i.test(western) && !/[áéíóúæ]/i.test(western) ? TURKISH : best;
}
