// Decides which of a file's rules are taken. Pathmend picks the most exact rule and most old systems the first, so a
// rule is refused if it would take requests that it did not get before.
import { createMatcher, sourceKey } from "~client/matcher";
import { type Rule, ruleOf } from "~client/table";
import { splitUrl } from "~client/url-parts";
import { isUserError } from "~/base/errors";
import { findLoops } from "~/engine/rules/loops";
import { checkRule } from "~/engine/rules/rule";
import { checkSource } from "~/engine/rules/source";
import { parseFullUrl } from "~/engine/rules/url";
import { deriveRule } from "./derive";
import { describeAnswer, localForm, requestFor, sameAnswer, SERVED, withOtherSlash } from "./old-request";
import type { Answered, OldSite } from "./old-site";
import { type Candidate, type FoundRule, type Row, rowAt } from "./rule-file";
import { exampleOfShape, gapsOf, isAny, type Shape, shapeOfSource } from "./shape";

export interface Hosts {
  hosts: string[];
  /** Other hosts that a rule may lead to. */
  targetHosts: string[] | "any";
}

export type ImportedRule = Rule & Pick<FoundRule, "note" | "isEnabled" | "yieldsToPages"> & { line: number };

export interface Taken {
  rule: ImportedRule;
  row: Row;
  shape?: Shape;
}

export const shapeOf = (taken: Taken): Shape => (taken.shape ??= shapeOfSource(taken.rule.source));

export interface Settled {
  taken: Taken[];
  /** The first reason for each line of which something is not taken. */
  rejected: Map<number, string>;
  looping: ImportedRule[];
  /** Rules that an earlier line gives too. */
  repeated: number;
  /** The lines that lead to each host that is not allowed. */
  otherHosts: Map<string, Set<number>>;
}

/** A refusal may uncover a broader rule. Rounds beyond these are left to the replay to report. */
const MAX_ROUNDS = 20;
const CASE_NOTE = "The rule is taken only in the letter case written, as in any case it would match its own target.";

const sameRule = (a: Rule, b: Rule): boolean =>
  JSON.stringify({ ...ruleOf(a), source: "" }) === JSON.stringify({ ...ruleOf(b), source: "" });

function whyNot(url: string, old: Answered | undefined): string {
  if (!old) return `The old server left ${url} out of this rule, and a rule can make no exception.`;
  if (old.answer === SERVED)
    return `Line ${old.row.line} kept ${url} from this rule, and a rule can make no exception.`;
  return `Line ${old.row.line} came first, and gave ${url} ${describeAnswer(old.answer)}. This rule would change that.`;
}

/** The answer only led on to the other spelling, which is the same path to Pathmend, and which the row took. */
function comesAfterSlash(url: string, old: Answered | undefined, row: Row): boolean {
  const other = withOtherSlash(url);
  return old?.answer.location === other && row.old?.answer(requestFor(other)) !== undefined;
}

export function settle(rows: Row[], oldSite: OldSite, probes: Shape[], { hosts, targetHosts }: Hosts): Settled {
  const settled: Settled = { taken: [], rejected: new Map(), looping: [], repeated: 0, otherHosts: new Map() };
  const byKey = new Map<string, Taken>();
  const tried = new Set<string>();

  function refuse(row: Row, source: string, reason: string): void {
    if (!settled.rejected.has(row.line))
      settled.rejected.set(row.line, row.rules[1] ? `For ${source}: ${reason}` : reason);
  }

  function check(row: Row, found: Candidate): ImportedRule | undefined {
    const { note, isEnabled, yieldsToPages } = found;
    const extras = {
      line: row.line,
      ...(note && { note }),
      ...(isEnabled === false && { isEnabled }),
      ...(yieldsToPages && { yieldsToPages }),
    };
    const host = parseFullUrl(found.target?.trim() ?? "")?.host ?? "";
    try {
      return { ...checkRule(found, { hosts, targetHosts: targetHosts === "any" ? [host] : targetHosts }), ...extras };
    } catch (error) {
      if (!isUserError(error)) throw error;
      if (error.code === "loop" && found.ignoreCase) {
        row.notes = [...(row.notes ?? []), CASE_NOTE];
        return check(row, { ...found, ignoreCase: false });
      }
      if (error.code === "loop" && isEnabled !== false) {
        const target = localForm(found.target!, hosts);
        settled.looping.push({
          source: checkSource(found.source, hosts),
          target,
          status: found.status as Rule["status"],
          ...extras,
        });
      }
      if (error.code === "host_not_allowed")
        settled.otherHosts.set(host, (settled.otherHosts.get(host) ?? new Set<number>()).add(row.line));
      return void refuse(row, found.source, error.message);
    }
  }

  function take(row: Row, found: Candidate): void {
    const rule = check(row, found);
    if (!rule) return;
    const taken: Taken = { rule, row, shape: found.shape };
    if (row.old) {
      const url = exampleOfShape(shapeOf(taken));
      const old = oldSite(url);
      const isOwn =
        old?.row === row || sameAnswer(old?.answer, row.old.answer(requestFor(url)) ?? { status: 0, location: null });
      if (!isOwn && !comesAfterSlash(url, old, row)) {
        refuse(row, rule.source, whyNot(url, old));
        // After `/docs/(.+)`, the pattern `/docs/(.*)` still had `/docs/`.
        const { path, query } = shapeOf(taken);
        if (isAny(path.at(-1))) takePart(row, { path: path.slice(0, -1), query });
        return;
      }
    }
    const key = sourceKey(rule.source);
    const earlier = byKey.get(key);
    if (!earlier || (earlier.rule.isEnabled === false && rule.isEnabled !== false)) {
      if (earlier)
        refuse(earlier.row, earlier.rule.source, `It is switched off, and line ${row.line} has the same source.`);
      byKey.set(key, taken);
    } else if (sameRule(earlier.rule, rule)) settled.repeated++;
    else {
      const { source, target, status } = earlier.rule;
      const effect = target === null ? "is gone (410)" : `→ ${target} (${status})`;
      refuse(row, rule.source, `Line ${earlier.row.line} already says ${source} ${effect}.`);
    }
  }

  /** Gives a row one more rule, for a part of what it matched. False if that changed nothing. */
  function takePart(row: Row, shape: Shape): boolean {
    const ask = (url: string) => row.old?.answer(requestFor(url));
    const [part] = rowAt(row.line, () => ({ rules: [deriveRule(shape, ask, new Set()) ?? []].flat() }))[0]!.rules;
    const key = part && sourceKey(part.source);
    if (!key || byKey.has(key) || tried.has(key)) return false;
    tried.add(key);
    take(row, { ...row.rules[0], ignoreCase: false, dropsQuery: false, ...part });
    return byKey.has(key);
  }

  function drop(taken: Taken, reason: string): void {
    const { rule, row } = taken;
    byKey.delete(sourceKey(rule.source));
    tried.add(sourceKey(rule.source));
    refuse(row, rule.source, reason);
  }

  const enabled = () =>
    new Map(
      [...byKey.values()].flatMap((taken) => (taken.rule.isEnabled === false ? [] : [[taken.rule as Rule, taken]])),
    );

  function keepOrder(): boolean {
    const owners = enabled();
    const matcher = createMatcher([...owners.keys()]);
    const redirecting = new Set([...owners.values()].map(({ row }) => row));
    const done = new Set<string>();
    let hasChanged = false;
    for (const shape of probes) {
      const url = exampleOfShape(shape);
      const match = matcher.match(url);
      const taken = match && owners.get(match.rule);
      if (!taken || done.has(url) || !byKey.has(sourceKey(taken.rule.source))) continue;
      done.add(url);
      const old = oldSite(url);
      if (old?.row === taken.row || sameAnswer(old?.answer, match) || !taken.row.old?.covers(requestFor(url))) continue;
      const differsByQuery = !taken.rule.source.includes("?") && oldSite(splitUrl(url).path)?.row === taken.row;
      // One line for the whole site that no rule can say must not cost every folder its rule. The replay states these.
      const isSiteWide = old && old.answer !== SERVED && !old.row.old?.start && taken.row.old.start !== "";
      if (old && redirecting.has(old.row) && takePart(old.row, shape)) hasChanged = true;
      else if (
        !differsByQuery &&
        !isSiteWide &&
        !old?.row.old?.isHousekeeping &&
        !comesAfterSlash(url, old, taken.row)
      ) {
        const { path, query } = shapeOf(taken);
        const [last, isPrefix] = [path.at(-1), gapsOf({ path, query }).length === 1];
        const keepsStart = isPrefix && isAny(last) && last.min === 0;
        drop(taken, whyNot(url, old));
        if (keepsStart && takePart(taken.row, { path: path.slice(0, -1), query }))
          settled.rejected.set(
            taken.row.line,
            `Only the path itself is taken, not those below it. ${whyNot(url, old)}`,
          );
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  function dropLoops(): boolean {
    const owners = enabled();
    const loops = findLoops([], [...owners.keys()], hosts);
    for (const [rule, reason] of loops) {
      settled.looping.push(owners.get(rule)!.rule);
      drop(owners.get(rule)!, reason);
    }
    return loops.size > 0;
  }

  for (const row of rows) {
    if (row.problem) settled.rejected.set(row.line, row.problem);
    for (const found of row.rules) take(row, found);
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const isUnsettled = probes.length > 0 && keepOrder() && round < MAX_ROUNDS - 1;
    if (!isUnsettled && (!dropLoops() || probes.length === 0)) break;
  }
  return { ...settled, taken: [...byKey.values()].sort((a, b) => a.row.line - b.row.line) };
}
