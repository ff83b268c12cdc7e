import { type LogFormat, toEntry } from "../entry";
import { jsonLine, textOf } from "./json-line";

/** Traefik logs the referrer and user agent only when its `accessLog.fields.headers` keeps them. */
export const traefik = (): LogFormat => ({
  name: "Traefik JSON",
  read(line) {
    const fields = jsonLine(line);
    if (fields?.DownstreamStatus === undefined) return undefined;
    return toEntry({
      time: textOf(fields.StartUTC ?? fields.StartLocal ?? fields.time),
      status: textOf(fields.DownstreamStatus),
      method: textOf(fields.RequestMethod),
      target: textOf(fields.RequestPath),
      host: textOf(fields.RequestHost ?? fields.RequestAddr),
      referrer: textOf(fields.request_Referer),
      userAgent: textOf(fields["request_User-Agent"]),
      identity: line,
    });
  },
});
