import type { Visitor } from "~/engine/paths/visitor";

export type ReportField = "url" | "status" | "date" | "referrer" | "userAgent" | "client" | "mark";

export interface ReportFormat {
  name: string;
  /** The titles that each column goes by. `mark` is a column that only tells this report from others. */
  columns: Partial<Record<ReportField, string[]>>;
  required: ReportField[];
  /** Whose requests the rows are, when they have no user agent. */
  visitor: Visitor;
  /** The rows are a site's own links, of which some lead to other sites. */
  isCrawl?: boolean;
}

const status = ["Status Code", "HTTP Status Code", "HTTP Status", "Response Code"];
const referrer = ["Referrer", "Referer"];
const links = { url: ["Destination", "To"], referrer: ["Source", "From"], status };

/** The first whose required columns are all there wins. */
export const REPORT_FORMATS: ReportFormat[] = [
  {
    name: "Redirection 404 log",
    columns: {
      url: ["Source", "URL"],
      date: ["Date"],
      referrer,
      userAgent: ["User Agent"],
      client: ["IP"],
      mark: ["User Agent", "IP", ...referrer],
    },
    required: ["url", "date", "mark"],
    visitor: "person",
  },
  {
    name: "Screaming Frog inlinks",
    columns: { ...links, mark: ["Anchor", "Anchor Text", "Alt Text", "Link Position", "Type", ...status] },
    required: ["url", "referrer", "mark"],
    visitor: "bot",
    isCrawl: true,
  },
  { name: "Screaming Frog", columns: { url: ["Address"], status }, required: ["url", "status"], visitor: "bot" },
  {
    name: "Search Console",
    columns: { url: ["URL"], date: ["Last crawled"] },
    required: ["url", "date"],
    visitor: "search",
  },
  {
    name: "table of URLs",
    columns: { url: ["URL", "URLs", "Address", "Path", "Page"], status: [...status, "Status"], referrer },
    required: ["url"],
    visitor: "person",
  },
];
