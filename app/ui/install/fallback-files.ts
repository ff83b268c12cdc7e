// The files of deploy/fallback, which are written for an example site, with this site's values in their place.
import { addressOf } from "~/base/address";
import { escapeRegex } from "~/base/escape-regex";
import { parseHost } from "~/engine/paths/hosts";
import apache from "../../../deploy/fallback/apache.conf?raw";
import apacheLua from "../../../deploy/fallback/apache.lua?raw";
import caddy from "../../../deploy/fallback/Caddyfile?raw";
import django from "../../../deploy/fallback/django.py?raw";
import nginx from "../../../deploy/fallback/nginx.conf?raw";
import php from "../../../deploy/fallback/plain.php?raw";
import rails from "../../../deploy/fallback/rails.rb?raw";
import wordpress from "../../../deploy/fallback/wordpress.php?raw";

const FILES = { apache, apacheLua, caddy, django, nginx, php, rails, wordpress };
const TLS_LINES = /^\s*(proxy_ssl_|SSLProxy|tls_timeout).*\n/gm;

/** What is left means nothing to any of the files' languages. */
const escapePath = (path: string): string =>
  path.replace(/[^\w./~%-]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

/** The token stays YOUR_TOKEN. */
export function fallbackFile(name: keyof typeof FILES, { origin, host }: { origin: string; host: string }): string {
  const url = new URL(addressOf(origin, `/api/sites/${encodeURIComponent(host)}/fallback`));
  const isHttps = url.protocol === "https:";
  const server = parseHost(url.hostname);
  const upstream = `pathmend-for-${host.replace(/[^\w.-]/g, "_")}`;
  // Where one starts another, the longer comes first.
  const values: Record<string, string> = {
    "https://pathmend-for-example.com": `${url.protocol}//${upstream}`,
    "pathmend-for-example.com": upstream,
    "https://pathmend.example.com": url.origin,
    "pathmend.example.com:443": `${server}:${url.port || (isHttps ? 443 : 80)}`,
    "pathmend.example.com": server,
    "/api/sites/example.com/fallback": escapePath(url.pathname),
    ...(!isHttps && { HTTPSConnection: "HTTPConnection" }),
  };
  const examples = new RegExp(Object.keys(values).map(escapeRegex).join("|"), "g");
  const file = isHttps ? FILES[name] : FILES[name].replace(TLS_LINES, "");
  return file.replace(examples, (example) => values[example] ?? example);
}
