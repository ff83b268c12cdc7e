import { type LogFormat, QUOTED, toEntry, unescapeField } from "../entry";

const LINE = new RegExp(
  String.raw`^([^"]{0,2048})\[(\d[^\]"[]{15,40})\] "${QUOTED}" (\d{3}|-)(?: (\d+|-)(?: "${QUOTED}"(?: "${QUOTED}")?)?)?`,
  "s",
);
const QUOTED_CLIENTS = /^(\S+ )?"[^"[]*" /;
const HOST = /^(?:(?:[\w-]+\.)+[a-z][\w-]*\.?(?::\d+)?|[a-z][\w-]*:\d+|localhost)$/i;

/** The front is `[host] client[, client…] ident user`. With only three fields, a name in the first is the client's. */
function hostIn(front: string): string | undefined {
  if (front.indexOf(" ") === front.length - " - - ".length) return undefined;
  const fields = front.trim().split(" ");
  if (fields.length === 3) return HOST.test(fields[1] ?? "") ? fields[1] : undefined;
  return fields.slice(0, -2).find((field, i) => HOST.test(field) && !fields[i - 1]?.endsWith(","));
}

/** The common and combined formats of nginx and Apache, with any fields in front or behind. */
export function combined(): LogFormat {
  const format: LogFormat = {
    name: "common",
    fitsFastLane: true,
    read(text) {
      const match = LINE.exec(text) ?? LINE.exec(text.replace(QUOTED_CLIENTS, (front) => front.replaceAll('"', "")));
      if (!match) return undefined;
      const [known, front = "", time, request = "", status, size, referrer, userAgent] = match;
      if (userAgent !== undefined) format.name = "combined";
      else if (size === undefined || match.input.startsWith(' "', known.length)) return "cut_short";
      return toEntry({
        time,
        status,
        request: unescapeField(request),
        host: hostIn(front),
        referrer: referrer && unescapeField(referrer),
        userAgent,
        identity: referrer === undefined ? known.slice(0, known.lastIndexOf(" ")) : known,
        needsLineEnd: userAgent === undefined && format.name === "combined",
      });
    },
  };
  return format;
}
