// A made-up tea shop that has just moved its blog and its help pages.
import { DAY_MS } from "~/base/days";

export const SAMPLE_HOST = "sample.example";
const DAYS = 14;

const under = (folder: string, names: string): string[] => names.split(" ").map((name) => folder + name);

export const SAMPLE_PAGES = [
  ...under("/", "about contact shop journal guides wholesale gift-cards"),
  ...under("/shop/", "sencha genmaicha earl-grey lapsang-souchong jasmine-pearls cast-iron-teapot glass-teapot"),
  ...under("/journal/", "how-to-brew-oolong cold-brew-in-summer a-visit-to-uji water-temperature storing-loose-leaf"),
  ...under("/guides/", "shipping returns subscriptions payment-methods track-an-order"),
  "/files/catalogue-2026.pdf",
  "/",
];

const BROWSER = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
const SEARCH_CRAWLER = "Mozilla/5.0 (compatible; Googlebot/2.1)";
const AI_CRAWLER = "Mozilla/5.0 (compatible; GPTBot/1.2)";
const SCANNER = "python-requests/2.32";
const SEARCH = "https://www.google.com/";

const MISSES: [path: string, hits: number, referrer: string, userAgent?: string][] = [
  ["/help/shipping", 64, `https://${SAMPLE_HOST}/shop/sencha`],
  ["/help/returns", 41, `https://${SAMPLE_HOST}/contact`],
  ["/help/subscriptions", 17, SEARCH],
  ["/help/payment-methods", 12, "-", SEARCH_CRAWLER],
  ["/blog/how-to-brew-oolong.html", 52, SEARCH],
  ["/blog/cold-brew-in-summer.html", 23, "https://forum.example/t/iced-tea"],
  ["/blog/a-visit-to-uji.html", 9, "-", AI_CRAWLER],
  ["/shop/earl-gray", 19, "https://chatgpt.com/"],
  ["/shop/Earl-Grey", 4, "-"],
  ["/shop/jasmine-pearls).", 8, "https://newsletter.example/issues/12"],
  ["/shop/teapot", 14, "https://www.perplexity.ai/"],
  ["/shop/rooibos", 11, SEARCH],
  ["/files/catalogue-2023.pdf", 6, "https://forum.example/t/price-lists"],
  ["/wp-login.php", 45, "-", SCANNER],
  ["/.env", 30, "-", SCANNER],
];

/** Two weeks of the shop's 404s, up to `now`, in the combined format. */
export function sampleLog(now: number): string {
  const requests = MISSES.flatMap(([path, hits, referrer, userAgent = BROWSER]) =>
    Array.from({ length: hits }, (_, i) => ({
      at: now - ((i + 0.5) / hits) ** 1.3 * DAYS * DAY_MS,
      path,
      referrer,
      userAgent,
    })),
  );
  const lines = requests
    .sort((a, b) => a.at - b.at)
    .map(({ at, path, referrer, userAgent }) => {
      const [, day, month, year, time] = new Date(at).toUTCString().split(" ");
      return `192.0.2.1 - - [${day}/${month}/${year}:${time} +0000] "GET ${path} HTTP/1.1" 404 512 "${referrer}" "${userAgent}"\n`;
    });
  return lines.join("");
}
