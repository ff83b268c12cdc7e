import { foldCase } from "~client/path";
import { endsInStar, fillTemplate, isNarrowed, takesDigits, type Template } from "~client/source";
import { standIn } from "./examples";

/** The paths that a source or an example stands for. */
type Paths = Template & { ignoreCase?: boolean };

/** One character of text, or a wildcard, which repeats. */
type Step = { character: string; ignoreCase?: boolean } | { wildcard: string; isDigits: boolean; isOnce?: true };

const stepsOf = (paths: Paths): Step[] =>
  paths.texts.flatMap((text, index) => {
    const characters = [...text].map((character): Step => ({ character, ignoreCase: paths.ignoreCase }));
    const wildcard = paths.wildcards[index];
    if (!wildcard) return characters;
    const step = { wildcard, isDigits: takesDigits(paths, wildcard) };
    // All but a plain star take one character and then any number more.
    const mayBeEmpty = wildcard === "*" && !isNarrowed(paths, "*");
    return [...characters, ...(mayBeEmpty ? [] : [{ ...step, isOnce: true as const }]), step];
  });

const repeats = (step?: Step): boolean => step !== undefined && "wildcard" in step && !step.isOnce;

/** The text that both steps can take, or undefined. */
function sharedText(a: Step, b: Step): string | undefined {
  if ("wildcard" in a) {
    if ("character" in b) return sharedText(b, a);
    const narrower = a.wildcard === "*" || (b.isDigits && !a.isDigits) ? b : a;
    return standIn(narrower.wildcard, narrower.isDigits);
  }
  if ("wildcard" in b) {
    const fits = b.isDigits ? /\d/.test(a.character) : b.wildcard === "*" || a.character !== "/";
    return fits ? a.character : undefined;
  }
  if (a.character === b.character) return a.character;
  if (!(a.ignoreCase || b.ignoreCase) || foldCase(a.character) !== foldCase(b.character)) return undefined;
  return a.ignoreCase ? b.character : a.character;
}

const shareStart = (a: string, b: string): boolean => a.startsWith(b) || b.startsWith(a);
const shareEnd = (a: string, b: string): boolean => a.endsWith(b) || b.endsWith(a);

function search(a: Step[], b: Step[]): string | undefined {
  const tried = new Set<number>();
  const stack = [{ i: 0, j: 0, text: "" }];
  for (let state = stack.pop(); state; state = stack.pop()) {
    const { i, j, text } = state;
    const [stepA, stepB] = [a[i], b[j]];
    if (!stepA && !stepB) return text;
    if (tried.has(i * (b.length + 1) + j)) continue;
    tried.add(i * (b.length + 1) + j);

    const shared = stepA && stepB && sharedText(stepA, stepB);
    if (repeats(stepA) && repeats(stepB)) {
      // Two stars keep a stand-in between them, so that a later rule can narrow it further.
      const kept = shared === standIn("*") && !text.endsWith(shared) ? text + shared : text;
      stack.push({ i: i + 1, j, text: kept }, { i, j: j + 1, text: kept });
      continue;
    }
    if (shared) stack.push({ i: repeats(stepA) ? i : i + 1, j: repeats(stepB) ? j : j + 1, text: text + shared });
    if (repeats(stepA)) stack.push({ i: i + 1, j, text });
    if (repeats(stepB)) stack.push({ i, j: j + 1, text });
  }
  return undefined;
}

/** `/docs/*` also stands for `/docs`. */
function formsOf(paths: Paths): Paths[] {
  const { texts, wildcards } = paths;
  const folder = texts.at(-2);
  if (!endsInStar(paths) || !folder?.endsWith("/") || isNarrowed(paths, "*")) return [paths];
  return [paths, { ...paths, texts: [...texts.slice(0, -2), folder.slice(0, -1)], wildcards: wildcards.slice(0, -1) }];
}

/** Sets a template's forms out once, since each is compared with many others. The quick tests ignore case. */
function prepare(paths: Paths) {
  return formsOf(paths).map((form) => {
    const beforeStar = fillTemplate(form, (wildcard) => (wildcard === "*" ? "\n" : "\t")).replace(/[^/]*\n.*/s, "");
    const segments = beforeStar.split("/").map((segment) => (segment.includes("\t") ? "" : foldCase(segment)));
    return { start: foldCase(form.texts[0]!), end: foldCase(form.texts.at(-1)!), segments, steps: stepsOf(form) };
  });
}

const prepared = new WeakMap<Paths, ReturnType<typeof prepare>>();
const preparedOf = (paths: Paths) => prepared.get(paths) ?? prepared.set(paths, prepare(paths)).get(paths)!;

/** An example of the paths that two templates both match, or undefined when there is none. */
export function overlap(first: Paths, second: Paths): string | undefined {
  const [endA, endB] = [first.texts.at(-1)!, second.texts.at(-1)!];
  if (!first.ignoreCase && !second.ignoreCase && !shareEnd(endA, endB)) return undefined;
  for (const a of preparedOf(first)) {
    for (const b of preparedOf(second)) {
      const differs = a.segments.some(
        (segment, index) => segment && b.segments[index] && segment !== b.segments[index],
      );
      const example = !differs && shareStart(a.start, b.start) && shareEnd(a.end, b.end) && search(a.steps, b.steps);
      if (example) return example;
    }
  }
  return undefined;
}
