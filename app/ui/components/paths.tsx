import type { Rule } from "~client/table";
import { percent } from "~/base/words";
import type { Verdict } from "~/engine/suggest/verdict";
import { pathDifference } from "./path-difference";
import { useSite } from "./site-context";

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

/** The word follows the number, so that two scores that are close do not read as opposites. */
function wordFor(verdict: Verdict, score: number): string {
  if (verdict !== "weak") return verdict === "ambiguous" ? "near tie" : verdict;
  return score >= 0.7 ? "likely" : score >= 0.4 ? "possible" : "long shot";
}

export function VerdictBadge({ verdict, score }: { verdict: Verdict; score?: number }) {
  return (
    <span className={`badge ${TONES[verdict]}`}>
      {verdict === "none" || score === undefined ? "no match" : `${percent(score)} ${wordFor(verdict, score)}`}
    </span>
  );
}

/** Opens a page on the site, if its address is known. */
export function LiveLink({ location }: { location: string }) {
  const { origin } = useSite();
  const href = /^https?:\/\//.test(location) ? location : origin && location.startsWith("/") && origin + location;
  return (
    href && (
      <a className="open small" href={href} target="_blank" rel="noreferrer" aria-label={`Open ${location}`}>
        Open ↗
      </a>
    )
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
