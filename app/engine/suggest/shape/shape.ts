import { deburr, decodeEscapes } from "../text";
import { familyOf, splitExtension } from "./extensions";
import { isLocale } from "./locale";
import { distinctStems, isNumber, splitWords } from "./words";

// What lies past these limits is not compared, so that a very long path costs no more than a long one.
const MAX_SEGMENTS = 12;
const MAX_SEGMENT_LENGTH = 160;
const MAX_FOLDER_LETTERS = 120;
const MAX_DECODINGS = 4;
/** The home page has no last segment to be known by. */
const HOME_NAME = "home";
const INDEX_FILE = /^(?:index(?:\.(?:s?html?|php|md))?|default\.aspx?)[).,>"']*$/;

export interface Folder {
  /** Such as `/docs/user-guide`; "" at the top. */
  text: string;
  segments: string[];
  letters: string;
  words: string[];
}

/** A path taken apart for comparing: in lower case, decoded, with no accents, locale, index file or final slash. */
export interface Shape {
  /** As it was given. */
  path: string;
  locale: string;
  text: string;
  folder: Folder;
  /** The last segment. */
  leaf: string;
  /** The letters and digits of the last segment, without its extension. */
  name: string;
  words: string[];
  numbers: string[];
  extension: string;
  family: string;
}

function plainText(path: string): string {
  let text = path;
  for (let round = 0; round < MAX_DECODINGS && text.includes("%"); round++) text = decodeEscapes(text);
  return deburr(text).toLowerCase();
}

function segmentsOf(path: string): string[] {
  const segments = plainText(path).split("/").filter(Boolean);
  if (INDEX_FILE.test(segments.at(-1) ?? "")) segments.pop();
  if (segments.length > MAX_SEGMENTS) segments.splice(MAX_SEGMENTS / 2, segments.length - MAX_SEGMENTS);
  return segments.map((segment) => segment.slice(0, MAX_SEGMENT_LENGTH));
}

function folderOf(text: string, segments: string[]): Folder {
  const words = splitWords(text);
  return { text, segments, letters: words.join("").slice(-MAX_FOLDER_LETTERS), words: distinctStems(words) };
}

/** Shapes that are made with one `folders` map share their folders, which saves most of the time and memory. */
export function shapeOf(path: string, folders?: Map<string, Folder>): Shape {
  const segments = segmentsOf(path);
  const locale = isLocale(segments[0] ?? "") ? segments.shift()!.replace("_", "-") : "";
  const leaf = segments.pop() ?? "";
  const folderText = segments.length > 0 ? `/${segments.join("/")}` : "";
  let folder = folders?.get(folderText);
  if (!folder) {
    folder = folderOf(folderText, segments);
    folders?.set(folderText, folder);
  }
  const { stem, extension } = splitExtension(leaf || HOME_NAME);
  const allWords = splitWords(stem);
  return {
    path,
    locale,
    text: leaf ? `${folderText}/${leaf}` : "",
    folder,
    leaf,
    name: allWords.join(""),
    words: distinctStems(allWords),
    numbers: allWords.filter(isNumber),
    extension,
    family: familyOf(extension),
  };
}
