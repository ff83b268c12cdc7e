const MAX_TITLE_LENGTH = 300;
const MAX_CODE_POINT = 0x10ffff;
// prettier-ignore
const ENTITIES = new Map(Object.entries({
  amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: " ", ndash: "–", mdash: "—", hellip: "…", middot: "·",
  bull: "•", lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”", laquo: "«", raquo: "»", copy: "©", reg: "®", trade: "™",
  szlig: "ß", aelig: "æ", AElig: "Æ", oslash: "ø", Oslash: "Ø",
}));
/** Accented letters are named by a letter and its mark, as in `&eacute;`. */
// prettier-ignore
const MARKS = new Map(Object.entries({
  grave: "\u0300", acute: "\u0301", circ: "\u0302", tilde: "\u0303", uml: "\u0308", ring: "\u030a", cedil: "\u0327",
}));

interface HtmlHead {
  title?: string;
  canonical?: string;
  /** The page only forwards to another, or asks not to be listed. */
  isUnlisted: boolean;
}

function decodeEntity(entity: string, name: string): string {
  if (name.startsWith("#")) {
    const code = Number(name.replace("#", "0"));
    return code > 0 && code <= MAX_CODE_POINT ? String.fromCodePoint(code) : entity;
  }
  const mark = MARKS.get(name.slice(1));
  return ENTITIES.get(name) ?? (mark ? (name.charAt(0) + mark).normalize() : entity);
}

const decodeEntities = (text: string): string => text.replace(/&(#?\w+);/g, decodeEntity);

function decodeHtml(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const charset = /<meta[^<>]+charset=["']?([\w-]+)/i.exec(text)?.[1];
  try {
    return charset ? new TextDecoder(charset).decode(bytes) : text;
  } catch {
    return text;
  }
}

function attributesOf(tag: string): Record<string, string | undefined> {
  const pairs = [...tag.matchAll(/\s([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g)];
  return Object.fromEntries(
    pairs.map(([, name = "", ...value]) => [name.toLowerCase(), decodeEntities(value.join(""))]),
  );
}

/** What a page says of itself, from the first bytes of its file. */
export function readHtmlHead(bytes: Uint8Array): HtmlHead {
  const [head = ""] = decodeHtml(bytes)
    .replace(/<!--[^]*?(?:-->|$)|<(script|noscript|style|svg)\b[^]*?(?:<\/\1>|$)/gi, "")
    .split(/<body\b/i, 1);
  const tags = (head.match(/<(?:meta|link)\s[^<>]*>/gi) ?? []).map(attributesOf);
  const title = decodeEntities(/<title\b[^<>]*>([^]*?)<\/title>/i.exec(head)?.[1] ?? "");
  return {
    title: title.replace(/\s+/g, " ").trim().slice(0, MAX_TITLE_LENGTH) || undefined,
    canonical: tags.find((tag) => tag.rel?.toLowerCase() === "canonical")?.href,
    isUnlisted: tags.some(
      ({ name, content = "", "http-equiv": header }) =>
        (header?.toLowerCase() === "refresh" && /url\s*=/i.test(content)) ||
        (name?.toLowerCase() === "robots" && /noindex/i.test(content)),
    ),
  };
}
