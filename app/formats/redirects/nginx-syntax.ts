import { UserError } from "~/base/errors";

const MAX_NESTING = 32;
const TOKEN = /\n|#.*|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|[;{}]|(?:\\.|\$\{|[^\s;{])+/g;

export interface Directive {
  line: number;
  words: string[];
  /** The opening words of the blocks around it, outermost first. */
  blocks: string[][];
  /** False when the file ends, or a block closes, before its semicolon. */
  isEnded: boolean;
}

/** The directives of an nginx config that open no block. */
export function* directivesOf(text: string): Generator<Directive> {
  let [line, start] = [1, 1];
  let words: string[] = [];
  let blocks: string[][] = [];
  for (const [token, doubleQuoted, singleQuoted] of text.matchAll(TOKEN)) {
    if (words.length === 0) start = line;
    line += token.split("\n").length - 1;
    if (token === "\n" || token.startsWith("#")) continue;
    if (!/^[;{}]$/.test(token)) {
      words.push((doubleQuoted ?? singleQuoted ?? token).replace(/\\(["'\\])/g, "$1"));
      continue;
    }
    if (token === "{") blocks = [...blocks, words];
    else if (words.length > 0) yield { line: start, words, blocks, isEnded: token === ";" };
    if (token === "}") blocks = blocks.slice(0, -1);
    if (blocks.length > MAX_NESTING)
      throw new UserError("too_large", `Line ${line} is more than ${MAX_NESTING} blocks deep.`, 413);
    words = [];
  }
  if (words.length > 0) yield { line: start, words, blocks, isEnded: false };
}
