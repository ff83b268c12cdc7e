import { bySpecificity, toRoute } from "~client/route";
import type { Table } from "~client/table";
import { UserError } from "~/base/errors";
import { DEFAULT_SITE } from "~/engine/paths/hosts";
import { apache } from "./apache";
import { caddy } from "./caddy";
import { cloudflare } from "./cloudflare";
import { cloudflareBulk } from "./cloudflare-bulk";
import { csv } from "./csv";
import type { Exporter, ExportInput } from "./exporter";
import { html } from "./html";
import { json } from "./json";
import { netlify } from "./netlify";
import { next } from "./next";
import { nginx } from "./nginx";
import { vercel, vercelCleanUrls } from "./vercel";
import { collectWarnings, type ExportWarning } from "./warnings";

export const EXPORTERS = {
  json,
  csv,
  nginx,
  apache,
  caddy,
  netlify,
  cloudflare,
  "cloudflare-bulk": cloudflareBulk,
  vercel,
  "vercel-clean-urls": vercelCleanUrls,
  next,
  html,
};

export type ExportFormat = keyof typeof EXPORTERS;

export interface Export extends Pick<Exporter, "fileName" | "contentType"> {
  body: string | Uint8Array;
  warnings: ExportWarning[];
}

export function parseFormat(name: string): ExportFormat {
  const format = name.toLowerCase();
  if (Object.hasOwn(EXPORTERS, format)) return format as ExportFormat;
  const known = Object.keys(EXPORTERS).join(", ");
  throw new UserError("unknown_format", `There is no export format "${name}". There are: ${known}.`, 404);
}

export function prepareExport(table: Table, host: string): { input: ExportInput; warnings(): ExportWarning[] } {
  const { warn, list } = collectWarnings();
  const routes = table.rules.map(toRoute).sort(bySpecificity);
  return { input: { table, routes, host: host === DEFAULT_SITE ? undefined : host, warn }, warnings: list };
}

/** The same table and host always give the same bytes. */
export function exportTable(format: string, table: Table, { host }: { host: string }): Export {
  const exporter = EXPORTERS[parseFormat(format)];
  const { input, warnings } = prepareExport(table, host);
  const body = exporter.write(input);
  return { body, fileName: exporter.fileName, contentType: exporter.contentType, warnings: warnings() };
}
