import { type Reading, toEntry } from "../entry";

/** nginx's variables, then the keys that people give them in JSON. Earlier names win. */
const NAMES = {
  time: "time_iso8601 time_local msec timestamp time ts datetime date_time date",
  status: "status status_code response_status response_code http_status response code",
  request: "request request_line",
  method: "request_method method http_method verb",
  uri: "request_uri url request_url uri document_uri path request_path",
  query: "args query_string query request_query",
  host: "host http_host vhost server_name domain",
  referrer: "http_referer http_referrer referer referrer",
  userAgent: "http_user_agent user_agent agent ua",
};

export type Field = keyof typeof NAMES;
/** Which of a log's own names holds each field. */
export type FieldKeys = Partial<Record<Field, string>>;

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

export function findFields(keys: string[]): FieldKeys {
  const byPlainName = new Map(keys.map((key) => [plain(key), key]));
  const found = Object.entries(NAMES).flatMap(([field, names]) => {
    const name = names.split(" ").find((candidate) => byPlainName.has(plain(candidate)));
    return name === undefined ? [] : [[field, byPlainName.get(plain(name))]];
  });
  return Object.fromEntries(found) as FieldKeys;
}

export function readFields(valueOf: (field: Field) => string | undefined, identity: string): Reading {
  const [request, query] = [valueOf("request"), valueOf("query")];
  // Some formats put only the URI under "request".
  const uri = request?.startsWith("/") ? request : valueOf("uri");
  const hasQueryApart = uri !== undefined && !uri.includes("?") && query && query !== "-";
  return toEntry({
    time: valueOf("time"),
    status: valueOf("status"),
    request,
    method: valueOf("method"),
    target: hasQueryApart ? `${uri}?${query.replace(/^\?/, "")}` : uri,
    host: valueOf("host"),
    referrer: valueOf("referrer"),
    userAgent: valueOf("userAgent"),
    identity,
  });
}
