// How long files of redirects take to read, settle and replay, with no database.
import { readRedirects } from "~/formats/redirects/read-rules.server";

const ROWS = 10_000;
const LINES: Record<string, (n: number) => string> = {
  CSV: (n) => `/old/${n % 50}/page-${n},/new/page-${n}`,
  _redirects: (n) => (n % 50 ? `/old/${n % 50}/page-${n} /new/page-${n} 301` : `/folder-${n}/* /new/${n}/:splat 301`),
  "nginx rewrites": (n) => `rewrite ^/old/${n % 50}/page-${n}/?$ /new/page-${n} permanent;`,
  "nginx locations": (n) => `location = /old/${n % 50}/page-${n} { return 301 /new/page-${n}; }`,
  "Apache Redirect": (n) => `Redirect 301 /old/${n % 50}/page-${n} /new/page-${n}`,
  "Apache query conditions": (n) =>
    `RewriteCond %{QUERY_STRING} ^id=${n}$\nRewriteRule ^index\\.php$ /new/page-${n}? [R=301,L]`,
};

for (const [name, lineFor] of Object.entries(LINES)) {
  const bytes = Buffer.from(Array.from({ length: ROWS }, (_, n) => lineFor(n)).join("\n"));
  const before = process.cpuUsage();
  const file = readRedirects(bytes, { hosts: ["example.com"], targetHosts: [] });
  file.differences();
  const { user, system } = process.cpuUsage(before);
  const seconds = ((user + system) / 1e6).toFixed(1);
  console.log(
    `${name}: ${ROWS} rows, ${file.rules.length} rules, ${file.rejected.length} refused, ${seconds} s of processor time`,
  );
}
