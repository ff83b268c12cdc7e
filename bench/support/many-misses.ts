// A log of many distinct misses, for a site with gwern's pages.
import { appendFileSync, readFileSync } from "node:fs";
import { DAY_MS, today } from "~/base/days";
import { Random } from "../../scripts/train/random";
import { sharedFile } from "../target";

export const PAGES_FILE = sharedFile("data/sites/gwern/pages.txt");

const AGENTS = ["Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0", "Googlebot/2.1", "curl/8"];
const REFERRERS = ["example.com", "www.google.com", "chatgpt.com", "forum.example"];

export interface Traffic {
  misses: number;
  days: number;
  /** The misses that are asked for on each day. Every one is asked for on some day. */
  perDay: number;
}

/** Real pages with two letters typed wrongly, so that each is ranked in earnest. */
function missingPaths(count: number, random: Random): string[] {
  const pages = new Set(readFileSync(PAGES_FILE, "utf8").split("\n"));
  const plain = [...pages].filter((page) => /^[\w/.-]{12,}$/.test(page));
  const paths = new Set<string>();
  while (paths.size < count) {
    const page = random.pick(plain);
    const at = random.between(2, page.length - 7);
    const path = page.slice(0, at) + random.next().toString(36).slice(2, 4) + page.slice(at + 1);
    if (!pages.has(path)) paths.add(path);
  }
  return [...paths];
}

export function writeLog(file: string, { misses, days, perDay }: Traffic): void {
  const random = new Random(1);
  const paths = missingPaths(misses, random);
  for (let day = 0; day < days; day++) {
    const lines = Array.from({ length: perDay }, (_, i) => {
      const time = (today() - days + day + i / perDay) * DAY_MS;
      const [, date, month, year, clock] = new Date(time).toUTCString().split(" ");
      const referrer = random.chance(0.3) ? `https://${random.pick(REFERRERS)}/${i % 500}` : "-";
      const request = `GET ${paths[(day * perDay + i) % misses]} HTTP/1.1`;
      return `192.0.2.1 - - [${date}/${month}/${year}:${clock} +0000] "${request}" 404 ${i} "${referrer}" "${random.pick(AGENTS)}"\n`;
    });
    appendFileSync(file, lines.join(""));
  }
}
