import { DAY_MS } from "~/base/days";
import { SAMPLE_MISSES } from "./misses";

const DAYS = 14;
const BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
/** Of every ten requests for a page. */
const VISITORS = [
  ...Array<string>(7).fill(BROWSER),
  "Mozilla/5.0 (compatible; Googlebot/2.1)",
  BROWSER,
  "Mozilla/5.0 (compatible; GPTBot/1.2)",
];
const SCANNER = "python-requests/2.32";
const PROBES = [
  { path: "/wp-login.php", hits: 45, referrer: "-" },
  { path: "/.env", hits: 30, referrer: "-" },
];

/** Two weeks of the sample shop's 404s, up to `now`, in the combined format. */
export function sampleLog(now: number): string {
  const requests = [...SAMPLE_MISSES, ...PROBES].flatMap(({ path, hits, referrer }, place) =>
    Array.from({ length: hits }, (_, i) => {
      const userAgent = place < SAMPLE_MISSES.length ? VISITORS[i % VISITORS.length] : SCANNER;
      const at = now - ((i + ((place * 0.618) % 1)) / hits) ** 1.15 * DAYS * DAY_MS;
      return { at, path, userAgent, referrer: userAgent === BROWSER ? referrer : "-" };
    }),
  );
  const lines = requests
    .sort((a, b) => a.at - b.at)
    .map(({ at, path, referrer, userAgent }) => {
      const [, day, month, year, time] = new Date(at).toUTCString().split(" ");
      return `192.0.2.1 - - [${day}/${month}/${year}:${time} +0000] "GET ${path} HTTP/1.1" 404 512 "${referrer}" "${userAgent}"\n`;
    });
  return lines.join("");
}
