import { type LogFormat, toEntry } from "../entry";
import { isObject, jsonLine, textOf } from "./json-line";

export const caddy = (): LogFormat => ({
  name: "Caddy JSON",
  read(line) {
    const { request, ts, status, logger, msg } = jsonLine(line) ?? {};
    if (ts === undefined || msg === undefined) return undefined;
    // Caddy's own messages share the stream, and its error log repeats requests.
    if (!isObject(request) || textOf(logger)?.startsWith("http.log.access") === false) return "not_a_request";
    const headers = isObject(request.headers) ? request.headers : undefined;
    return toEntry({
      time: textOf(ts),
      // Caddy logs 0 when no handler wrote a status, and sends 200.
      status: status === 0 ? 200 : textOf(status),
      method: textOf(request.method),
      target: textOf(request.uri),
      host: textOf(request.host),
      referrer: textOf(headers?.Referer),
      userAgent: headers && (textOf(headers["User-Agent"]) ?? ""),
      identity: line,
    });
  },
});
