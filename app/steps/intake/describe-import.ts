import { counted, formatNumber } from "~/base/words";
import { SKIP_REASONS, type SkipReason } from "~/formats/logs/skip-reasons";
import type { ImportResult } from "./import-result";

const listed = (counts: Record<string, number>, item: (key: string, count: string) => string): string =>
  Object.entries(counts)
    .map(([key, count]) => item(key, formatNumber(count)))
    .join(", ");

/** What an import found, in sentences. */
export function describeImport(result: ImportResult): string {
  const { lines, format, misses, duplicates, pages, ruleHits, sites, skipped, unknownHosts, warnings } = result;
  const skippedLines = Object.values(skipped).reduce((sum, count) => sum + count, 0);
  const reasons = listed(skipped, (reason, count) => `${count} ${SKIP_REASONS[reason as SkipReason] ?? reason}`);
  const fields = Object.entries(result.fields ?? {}).map(([field, from]) => {
    return `the ${field.replace("userAgent", "user agent")} from ${from.replace(/\p{C}/gu, "?")}`;
  });
  const sentences = [
    `Read ${counted(lines, "line")} (${format}) and stored ${counted(misses, "missing request")}.`,
    fields.length > 0 && `Took ${fields.join(", ")}.`,
    Object.keys(sites).length > 1 && `By site: ${listed(sites, (host, count) => `${count} for ${host}`)}.`,
    duplicates > 0 && `${formatNumber(duplicates)} had been imported before.`,
    pages > 0 && `Learned ${counted(pages, "live page")}.`,
    ruleHits > 0 && `Counted ${counted(ruleHits, "hit")} on published rules.`,
    skippedLines > 0 && `Skipped ${counted(skippedLines, "line")}: ${reasons}.`,
    unknownHosts.length > 0 &&
      `No site has ${unknownHosts.join(", ")}. To take those lines, add a site or an alias and import again.`,
    ...warnings,
  ];
  return sentences.filter(Boolean).join(" ");
}
