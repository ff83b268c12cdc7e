/**
 * What each part of a request is called, best name first. Case and punctuation are ignored, and a name may span
 * nested keys: `request_uri` also finds `{"request": {"uri": …}}`. Only `own` names count in a given `log_format`.
 * Stored fingerprints are filed by time, so the order of the time's names must stay.
 */
const NAMES = {
  time: {
    before: "StartUTC StartLocal",
    own: "time_iso8601 time_local msec timestamp time ts datetime date_time date",
    after: `EdgeStartTimestamp EdgeEndTimestamp start_time started_at startedDateTime TimeGenerated request_time_epoch
      request_time reqTimeSec time_stamp timestamp_ms event_time log_time logged_at created_at asctime timeUnixNano eventTimestamp
      timestamp.seconds dt t`,
  },
  /** The time of day, where the date stands apart. */
  clock: { after: "time" },
  status: {
    before: "proxy.statusCode DownstreamStatus EdgeResponseStatus",
    own: "status status_code response_status response_code http_status response code",
    after:
      "sc-status http_status_code response_status_code http_response_code http_code resp_status res_status result_code",
  },
  request: { own: "request request_line", after: "req http_request first_line" },
  method: {
    own: "request_method method http_method verb",
    after: "ClientRequestMethod cs-method req_method http_request_method",
  },
  uri: {
    before: "proxy.path originalUrl original_uri originalRequestUriWithArgs x-envoy-original-path",
    own: "request_uri url request_url uri document_uri path request_path",
    after: `ClientRequestURI ClientRequestPath cs-uri-stem cs-uri url.original url.full http.target http_url http_uri
      http_path url_path uri_path req_url req_uri req_path PathAndQuery raw_path full_path pathname`,
  },
  query: { own: "args query_string query request_query", after: "cs-uri-query url_query uri_query queryStr" },
  host: {
    before: "proxy.host x-host-header originalHost request_host req_host headers.host",
    own: "host http_host vhost server_name domain",
    after: `authority ClientRequestHost cs-host RequestAddr virtual_host domainName server.address
      properties.hostName request.hostname req.hostname`,
  },
  referrer: {
    own: "http_referer http_referrer referer referrer",
    after: "request_referer request_referrer req_referer ClientRequestReferer cs(Referer) cs(Referrer)",
  },
  userAgent: {
    own: "http_user_agent user_agent agent ua",
    after:
      "request_user_agent req_user_agent ClientRequestUserAgent cs(User-Agent) user_agent.original client_user_agent",
  },
  /** A whole line of some log, as a collector passes it on. */
  message: { after: "message log msg textPayload line _raw event.original body text" },
};

export type Field = keyof typeof NAMES;
/** Which of a log's own names holds each field. */
type FieldKeys = Partial<Record<Field, string>>;

export const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

const split = (list: string): string[] => list.split(/\s+/).filter(Boolean);
const ENTRIES = Object.entries(NAMES) as [Field, { before?: string; own?: string; after?: string }][];

export const namesOf = (field: Field): string[] => split(Object.values(NAMES[field]).join(" "));

/** By plain name, the fields that it may hold. The lower rank is the better. */
export const RANKS = new Map<string, [field: Field, rank: number][]>();
for (const [field] of ENTRIES) {
  namesOf(field)
    .map(plain)
    .forEach((name, rank) => RANKS.set(name, [...(RANKS.get(name) ?? []), [field, rank]]));
}

/** The fields among nginx's variables. */
export function findFields(variables: string[]): FieldKeys {
  const byPlainName = new Map(variables.map((variable) => [plain(variable), variable]));
  const found = ENTRIES.flatMap(([field, { own = "" }]) => {
    const name = split(own).find((candidate) => byPlainName.has(plain(candidate)));
    return name === undefined ? [] : [[field, byPlainName.get(plain(name))]];
  });
  return Object.fromEntries(found) as FieldKeys;
}
