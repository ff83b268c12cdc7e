import type { Visitor } from "~/engine/paths/visitor";
import * as known from "~/formats/files/column-names";
import { namesOf } from "~/formats/logs/readers/field-names";
import type { ChosenField } from "./column-choice";

export type ReportField = ChosenField | "host" | "userAgent" | "client" | "title" | "mark";

export interface ReportFormat {
  name: string;
  /** The titles that each column goes by. `mark` is a column that only tells this report from others. */
  columns: Partial<Record<ReportField, string[]>>;
  required: ReportField[];
  /** Whose requests the rows are, when they have no user agent. */
  visitor: Visitor;
  /** The rows are links, of which some may lead to other sites. */
  isCrawl?: boolean;
}

const status = [...known.STATUS_NAMES, ...namesOf("status")];
const hits = known.HITS_NAMES;
const visit = {
  status,
  hits,
  referrer: [...known.REFERRER_NAMES, ...namesOf("referrer")],
  userAgent: [...known.AGENT_NAMES, ...namesOf("userAgent")],
  host: ["Hostname", ...namesOf("host")],
};

export const ANY_TABLE: ReportFormat = {
  name: "table of URLs",
  columns: {
    ...visit,
    url: [...known.URL_NAMES, ...known.BROKEN_LINK_NAMES, ...namesOf("uri"), "Request"],
    date: [...known.DATE_NAMES, ...namesOf("time")],
    referrer: [...visit.referrer, ...known.FROM_NAMES],
    title: known.TITLE_NAMES,
  },
  required: ["url"],
  visitor: "person",
};

/**
 * The first whose required columns are all there wins. A row's date, referrer, client and user agent go into its
 * stored fingerprint, so a format that gains one of those columns would count its old files again.
 */
export const REPORT_FORMATS: ReportFormat[] = [
  {
    name: "Redirection 404 log",
    columns: {
      url: ["Source", "URL"],
      date: ["Date"],
      status,
      hits,
      referrer: ["Referrer", "Referer"],
      userAgent: ["User Agent"],
      client: ["IP"],
      mark: ["User Agent", "IP", "Referrer", "Referer"],
    },
    required: ["url", "date", "mark"],
    visitor: "person",
  },
  {
    name: "Screaming Frog inlinks",
    columns: {
      url: ["Destination", "To"],
      referrer: ["Source", "From"],
      status,
      mark: [...known.LINK_MARK_NAMES, "Type", ...status],
    },
    required: ["url", "referrer", "mark"],
    visitor: "bot",
    isCrawl: true,
  },
  {
    name: "report of broken links",
    columns: {
      url: [...known.BROKEN_LINK_NAMES, ...known.TO_NAMES],
      referrer: [...known.LINKING_NAMES, ...known.FROM_NAMES, ...known.URL_NAMES],
      status: known.LINK_STATUS_NAMES,
    },
    required: ["url", "referrer"],
    visitor: "bot",
    isCrawl: true,
  },
  {
    name: "Screaming Frog",
    columns: { url: known.ADDRESS_NAMES, status: known.STATUS_CODE_NAMES, hits },
    required: ["url", "status"],
    visitor: "bot",
  },
  {
    name: "Search Console",
    columns: { url: known.URL_NAMES, date: known.CRAWLED_NAMES, status },
    required: ["url", "date"],
    visitor: "search",
  },
  ANY_TABLE,
];
