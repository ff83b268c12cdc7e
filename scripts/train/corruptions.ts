import type { Random } from "./random";

/** Breaks a live path as people and programs do. `words` are other words of the same site. */
type Corrupt = (path: string, random: Random, words: string[]) => string;

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const GARBAGE = [
  ")",
  ").",
  ".",
  ",",
  "%3E",
  "%22",
  "%20",
  "'",
  "]",
  "&amp",
  "%C2%A0",
  ";",
  "%5D(https:",
  "%22%3Ehere",
  "&sa=U&ved=0ah",
];
const SUFFIXES = ["/amp", "/feed", "/print", "/null", "/undefined", "/embed", "/page/2/"];
const FILLERS = [
  "how-to",
  "guide",
  "the",
  "a",
  "introduction-to",
  "overview",
  "tutorial",
  "complete",
  "for-beginners",
  "using",
];
const OLD_FOLDERS = ["old", "archive", "blog", "posts", "docs", "pages", "v1", "wiki", "site", "news"];

function split(path: string) {
  const [, folder = "", name = "", ending = ""] = /^(.*\/)([^/]+?)(\.[a-z]{2,4}|\/)?$/.exec(path) ?? [];
  return { folder, name, ending };
}

const renamed =
  (rename: Corrupt): Corrupt =>
  (path, random, words) => {
    const { folder, name, ending } = split(path);
    return folder + rename(name, random, words) + ending;
  };

function typo(text: string, random: Random): string {
  const places = [...text.matchAll(/[a-z](?=[a-z])/g)].map(({ index }) => index);
  if (places.length === 0) return text;
  const at = random.pick(places);
  const [letter, next] = [text[at]!, text[at + 1]!];
  const slips = [
    next + letter,
    next + letter,
    letter,
    next,
    letter + letter + next,
    letter + random.pick(LETTERS),
    letter + random.pick(LETTERS) + next,
  ];
  return text.slice(0, at) + random.pick(slips) + text.slice(at + 2);
}

/** A slug as a language model recalls it: the topic is right, and the wording is not. */
export function reworded(name: string, random: Random, words: string[]): string {
  const parts = name.split("-");
  if (parts.length < 3) return random.chance(0.5) ? `${name}-${random.pick(FILLERS)}` : name;
  const kept = parts.filter(() => random.chance(0.75));
  if (random.chance(0.3)) kept.push(...kept.splice(0, 1));
  if (random.chance(0.5)) kept.splice(random.between(0, kept.length), 0, random.pick(words));
  if (random.chance(0.5)) kept.splice(random.pick([0, kept.length]), 0, random.pick(FILLERS));
  return kept.join("-") || name;
}

function mangled(path: string, random: Random): string {
  const at = random.between(split(path).folder.length, path.length - 1);
  return (
    path.slice(0, at) +
    random.pick(["%20", "%0A", "-", "/", "**", "...", "%E2%80%8B"]) +
    path.slice(at + random.between(0, 1))
  );
}

function otherEnding(path: string, random: Random): string {
  const { folder, name, ending } = split(path);
  if (ending.startsWith(".") && ending !== ".html") return folder + name;
  return folder + name + random.pick([".html", ".php", ".htm", ".md", "", "/index.html"]);
}

function moved(path: string, random: Random): string {
  const segments = path.split("/");
  const depth = path.split("/").filter(Boolean).length;
  const at = random.between(1, Math.max(1, depth - 1));
  if (depth > 1 && random.chance(0.4)) segments.splice(at, 1);
  else segments.splice(at, depth > 1 ? random.between(0, 1) : 0, random.pick(OLD_FOLDERS));
  return segments.join("/");
}

function redated(path: string, random: Random): string {
  const undated = path.replace(/\/\d{4}\/\d\d(?:\/\d\d)?\//, "/");
  if (undated !== path) return undated;
  const { folder, name, ending } = split(path);
  const date = [random.between(2008, 2024), random.between(10, 12), random.between(10, 28)];
  const prefix = random.chance(0.3) ? `${date.join("-")}-` : `${date.slice(0, random.between(2, 3)).join("/")}/`;
  return (random.chance(0.5) ? folder : "/") + prefix + name + ending;
}

export const CORRUPTIONS: { weight: number; corrupt: Corrupt }[] = [
  { weight: 4, corrupt: renamed(typo) },
  { weight: 2, corrupt: typo },
  { weight: 0.7, corrupt: (path, random) => typo(typo(path, random), random) },
  {
    weight: 3,
    corrupt: (path, random) => path.slice(0, random.between(split(path).folder.length + 2, path.length - 2)),
  },
  {
    weight: 2,
    corrupt: (path, random) => (random.chance(0.5) ? path : path.replace(/\/$/, "")) + random.pick(GARBAGE),
  },
  { weight: 0.7, corrupt: (path, random) => path.replace(/\/$/, "") + random.pick(SUFFIXES) },
  { weight: 0.7, corrupt: (path) => path.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()) },
  { weight: 1, corrupt: renamed((name, random) => name.replaceAll("-", random.pick(["", "_", "%20", "+"]))) },
  { weight: 1, corrupt: renamed((name) => (name.endsWith("s") ? name.slice(0, -1) : `${name}s`)) },
  { weight: 0.5, corrupt: (path, random) => random.pick(["/en", "/en-us", "/de"]) + path },
  { weight: 1, corrupt: mangled },
  { weight: 1.5, corrupt: otherEnding },
  { weight: 2, corrupt: moved },
  { weight: 1.5, corrupt: redated },
  { weight: 3, corrupt: renamed(reworded) },
];

/** A path that differs in one number names another release, issue or product, so no page is right. */
export function otherNumber(path: string, random: Random): string {
  const { folder, name, ending } = split(path);
  const numbers = [...name.matchAll(/\d+/g)];
  if (numbers.length === 0) return path;
  const { 0: digits, index } = random.pick(numbers);
  return `${folder}${name.slice(0, index)}${Number(digits) + random.between(1, 9)}${name.slice(index + digits.length)}${ending}`;
}

/** A page that could stand beside this one but does not, such as the same product in another colour. */
export const sibling: Corrupt = renamed((name, random, words) => {
  const parts = name.split("-");
  if (parts.length > 1) parts[random.between(0, parts.length - 1)] = random.pick(words);
  else parts.splice(random.between(0, 1), 0, random.pick(words));
  return parts.join("-");
});
