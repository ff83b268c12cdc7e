import { isIP } from "node:net";
import { resolve } from "node:path";
import { z } from "zod";
import { basePathOf } from "./base-path";
import { UserError } from "./errors";
import { commaList } from "./parse";

/** Under one of these, a request that a proxy has stripped would look like one that it has not. */
const OWN_PATH = /^\/(account|api|assets|healthz|join|login|metrics|new-site|sites)(\/|$)/;

const count = (fallback: number) => z.coerce.number().int().positive().default(fallback);

function isRange(entry: string): boolean {
  const [, address = "", bits = "1"] = /^([^/]*)(?:\/(\d+))?$/.exec(entry) ?? [];
  return isIP(address) > 0 && Number(bits) > 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}
const isProxy = (entry: string): boolean => isRange(entry) || ["loopback", "linklocal", "uniquelocal"].includes(entry);
const isHostOrRange = (entry: string): boolean => isRange(entry) || /^\w[\w.-]*$/.test(entry);

const schema = z.object({
  PATHMEND_DATA: z
    .string()
    .default("./data")
    .transform((folder) => resolve(folder)),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must start with postgres://. Leave it unset to use SQLite")
    .optional(),
  PATHMEND_URL: z
    .url({ protocol: /^https?$/, error: "must be an http or https URL" })
    .transform((url) => new URL(url).origin + new URL(url).pathname.replace(/\/+$/, ""))
    .refine((url) => /^(\/[\w.~-]+)*$/.test(basePathOf(url)), "may have only letters, digits and - . _ ~ in its path")
    .refine((url) => !OWN_PATH.test(basePathOf(url)), "must not have a path that starts like one of Pathmend's own")
    .optional(),
  PATHMEND_TRUSTED_PROXIES: commaList.refine(
    (entries) => entries.every(isProxy),
    'must list addresses, ranges or "loopback"',
  ),
  PATHMEND_ALLOW_PRIVATE: commaList.refine(
    (entries) => entries.every(isHostOrRange),
    "must list host names, addresses or ranges, with no scheme or port",
  ),
  PATHMEND_SMTP_URL: z.url({ protocol: /^smtps?$/, error: "must be an smtp:// or smtps:// URL" }).optional(),
  PATHMEND_WAYBACK_URL: z
    .url({ protocol: /^https?$/, error: "must be an http or https URL" })
    .default("https://web.archive.org"),
  PATHMEND_MAIL_FROM: z.string().default("pathmend@localhost"),
  PATHMEND_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
  PATHMEND_CLIENT_RATE: count(600),
  PATHMEND_SITE_RATE: count(60_000),
  PATHMEND_MAX_PATHS: count(200_000),
});

export type Env = z.output<typeof schema>;

export function readEnv(source: Record<string, string | undefined> = process.env): Env {
  const result = schema.safeParse(Object.fromEntries(Object.entries(source).filter(([, value]) => value !== "")));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`);
  throw new UserError("invalid_setting", problems.join("\n"));
}
