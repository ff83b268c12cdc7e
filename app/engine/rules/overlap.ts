import { endsInStar, fillTemplate, type Template } from "~client/source";
import { standIn } from "./examples";

/** One character of text, or a wildcard, which repeats. */
type Step = { character: string } | { wildcard: string; isOnce?: true };

const stepsOf = ({ texts, wildcards }: Template): Step[] =>
  texts.flatMap((text, index) => {
    const characters = [...text].map((character): Step => ({ character }));
    const wildcard = wildcards[index];
    if (!wildcard) return characters;
    // A name takes one character and then any number more.
    return [...characters, ...(wildcard === "*" ? [] : [{ wildcard, isOnce: true as const }]), { wildcard }];
  });

const repeats = (step?: Step): boolean => step !== undefined && "wildcard" in step && !step.isOnce;

/** The text that both steps can take, or undefined. */
function sharedText(a: Step, b: Step): string | undefined {
  if ("character" in a) {
    return ("character" in b ? a.character === b.character : b.wildcard === "*" || a.character !== "/")
      ? a.character
      : undefined;
  }
  return "character" in b ? sharedText(b, a) : standIn(a.wildcard === "*" ? b.wildcard : a.wildcard);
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
function formsOf(template: Template): Template[] {
  const { texts, wildcards } = template;
  const folder = texts.at(-2);
  if (!endsInStar(template) || !folder?.endsWith("/")) return [template];
  return [template, { texts: [...texts.slice(0, -2), folder.slice(0, -1)], wildcards: wildcards.slice(0, -1) }];
}

/** Sets a template's forms out once, since each is compared with many others. */
function prepare(template: Template) {
  return formsOf(template).map((form) => {
    const beforeStar = fillTemplate(form, (wildcard) => (wildcard === "*" ? "\n" : "\t")).replace(/[^/]*\n.*/s, "");
    const segments = beforeStar.split("/").map((segment) => (segment.includes("\t") ? "" : segment));
    return { start: form.texts[0]!, end: form.texts.at(-1)!, segments, steps: stepsOf(form) };
  });
}

const prepared = new WeakMap<Template, ReturnType<typeof prepare>>();
const preparedOf = (template: Template) =>
  prepared.get(template) ?? prepared.set(template, prepare(template)).get(template)!;

/** An example of the paths that two templates both match, or undefined when there is none. */
export function overlap(first: Template, second: Template): string | undefined {
  if (!shareEnd(first.texts.at(-1)!, second.texts.at(-1)!)) return undefined;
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
