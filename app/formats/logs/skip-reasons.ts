/** Why a line or row was left out, in words that follow a count. */
export const SKIP_REASONS = {
  unreadable: "in no known format",
  cut_short: "cut short",
  half_written: "still being written, with no line end",
  line_too_long: "too long",
  bad_request: "with no path in the request",
  bad_status: "with no status",
  bad_time: "with no readable time",
  not_a_request: "that tell of no request",
  also_in_access_log: "that repeat a request of another line",
  path_too_long: "with too long a path",
  bad_count: "with no readable number of hits",
  no_hits: "with no hits",
  not_missing: "with a status other than 404 or 410",
  external_link: "that link to other sites",
  unknown_host: "for a host that no site has",
  other_site: "for another site",
  no_site: "with no host to tell their site",
};

export type SkipReason = keyof typeof SKIP_REASONS;
