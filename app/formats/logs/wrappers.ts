import { jsonLine, textOf } from "./readers/json-line";

interface Wrapper {
  name: string;
  /** The line inside, or undefined if this wrapper is not around it. */
  unwrap(line: string): string | undefined;
}

function prefix(name: string, pattern: RegExp): Wrapper {
  return {
    name,
    unwrap(line) {
      const match = pattern.exec(line);
      return match ? line.slice(match[0].length) : undefined;
    },
  };
}

function json(name: string, key: string, mark: string): Wrapper {
  return {
    name,
    unwrap(line) {
      const object = jsonLine(line);
      return object && mark in object ? textOf(object[key]) : undefined;
    },
  };
}

export const WRAPPERS: Wrapper[] = [
  json("Docker", "log", "stream"),
  json("journald", "MESSAGE", "__CURSOR"),
  prefix("Kubernetes", /^\d{4}-\d\d-\d\dT\S+ std(?:out|err) [FP] /),
  // Docker's nine decimals tell it from a load balancer's six.
  prefix("Docker", /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}Z (?!\S+ [\w./-]+(?:\[\d+\])?: )/),
  prefix("Docker Compose", /^[a-z][\w.-]* +\| (?=\S)/i),
  prefix("syslog", /^<\d+>1 (?:\S+ ){5}(?:-|(?:\[(?:[^\]\\]|\\.)*\])+) /),
  prefix(
    "syslog",
    /^(?:<\d+>)?(?:[A-Z][a-z]{2} [ \d]?\d [\d:.]{8,15}|\d{4}-\d\d-\d\dT\S+) (?:\S+ )?[\w./@-]+(?:\[\d+\])?: /,
  ),
];
