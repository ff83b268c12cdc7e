import { splitTarget } from "~/engine/paths/request-path";
import { type LogFormat, QUOTED, toEntry, unescapeField } from "../entry";

// type? time name client target 3×duration status target-status received sent "request" "agent"
const LINE = new RegExp(
  String.raw`^(?:\w+ )?(\d{4}-\S+Z) \S+ \S+ \S+ (?:[-\d.]+ ){3}(\d+|-) \S+ \d+ \d+ "${QUOTED}"(?: "${QUOTED}")?`,
);

/** AWS's Application and Classic Load Balancers. They log whole URLs, and no referrer. */
export const loadBalancer = (): LogFormat => ({
  name: "AWS load balancer",
  read(line) {
    const match = LINE.exec(line);
    if (!match) return undefined;
    const [identity, time, status, request = "", userAgent] = match;
    const host = splitTarget(request.split(" ")[1] ?? "")?.host;
    const needsLineEnd = userAgent === undefined;
    return toEntry({ time, status, request: unescapeField(request), host, userAgent, identity, needsLineEnd });
  },
});
