import { escapeWildcards } from "~client/source";
import { fromRegex } from "./from-regex";
import { literalSource, reject, type FoundRule } from "./rule-file";

/** The fields that WordPress Redirection's CSV and JSON exports share. */
interface RedirectionRule {
  source: string;
  target: string;
  isRegex: boolean;
  status: number;
  /** "url", "error", "pass", "random" or "nothing". */
  action: string;
}

export function fromRedirection({ source, target, isRegex, status, action }: RedirectionRule): FoundRule {
  if (!["", "url", "error"].includes(action)) reject(`The action "${action}" is not a redirect.`);
  if (action === "error" && status !== 410) reject(`The error ${status} is not a redirect. Only 410 can be taken.`);
  // The plugin writes this where a rule has no single target, as when it depends on the login or the browser.
  if (status !== 410 && target === "/unknown") reject("The target /unknown is the plugin's placeholder, not a page.");
  const to = status === 410 ? null : target;
  return {
    ...(isRegex ? fromRegex(source, to) : { source: literalSource(source), target: to && escapeWildcards(to) }),
    status,
  };
}
