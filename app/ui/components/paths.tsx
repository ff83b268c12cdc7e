import type { Rule } from "~client/table";
import { percent } from "~/base/words";
import type { Verdict } from "~/engine/suggest/verdict";
import { pathDifference } from "./path-difference";

/** One side of a path and its target, with what differs marked. */
export function Marked({ path, target, side }: { path: string; target?: string | null; side: "path" | "target" }) {
  if (!target) return <code>{path}</code>;
  const pieces = pathDifference(path, target)[side === "path" ? 0 : 1];
  return (
    <code>
      {pieces.map(({ text, differs }, i) =>
        differs ? (
          <mark key={i} className={side === "path" ? "removed" : "added"}>
            {text}
          </mark>
        ) : (
          text
        ),
      )}
    </code>
  );
}

export function Arrow() {
  return <span className="muted">→ </span>;
}

export function RuleTarget({ rule: { target, status } }: { rule: Rule }) {
  return (
    <>
      {target === null ? "Gone" : <code>{target}</code>} <span className="badge">{status}</span>
    </>
  );
}

const TONES: Record<Verdict, string> = { confident: "good", ambiguous: "warn", weak: "", none: "" };

export function VerdictBadge({ verdict, score }: { verdict: Verdict; score?: number }) {
  return (
    <span className={`badge ${TONES[verdict]}`}>
      {verdict === "none" || score === undefined ? "no match" : `${percent(score)} ${verdict}`}
    </span>
  );
}

/** A referrer is a stranger's text: only http and https make a link. */
export function ReferrerLink({ url }: { url: string }) {
  if (!/^https?:\/\//.test(url)) return <code>{url === "other" ? "other referrers" : url}</code>;
  return (
    <a className="quiet" href={url} target="_blank" rel="noreferrer nofollow">
      <code>{url.replace(/^https?:\/\/(www\.)?/, "")}</code>
    </a>
  );
}
