import type { Db } from "~/db/db";
import { EXPORTERS, type ExportFormat, exportTable } from "~/publish/exporters";
import { latestTable } from "~/publish/tables.server";
import { perRevision } from "~/sites/revision-cache";
import type { Site } from "~/sites/site";

/** A format's install steps, and what it cannot say of the published table. */
export async function exportPreview(db: Db, site: Site, chosen = "") {
  const format = Object.hasOwn(EXPORTERS, chosen) ? (chosen as ExportFormat) : "nginx";
  const { table } = await latestTable(db, site.id);
  const warnings = await perRevision(
    db,
    site,
    `warnings:${format}`,
    async () => exportTable(format, table, site).warnings,
  );
  const formats = Object.entries(EXPORTERS).map(([name, { title }]) => ({ name, title }));
  const { fileName, install } = EXPORTERS[format];
  return { format, formats, fileName, install, warnings, version: table.version };
}
