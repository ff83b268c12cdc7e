import { Catalog } from "~/engine/suggest/catalog/catalog";
import { examine } from "~/engine/suggest/examine";
import { PAGE_INPUTS } from "~/engine/suggest/features";
import { inferMoves } from "~/engine/suggest/lessons/inferred";
import { Precedents } from "~/engine/suggest/lessons/precedents";
import type { Scenario } from "./scenarios";

/** One miss, with its zeros left out. Row 0 holds the shared inputs, and each further row a page's. */
export interface Example {
  /** Row `r` is from `starts[r]` up to `starts[r + 1]`. */
  starts: Uint16Array;
  inputs: Uint8Array;
  values: Float32Array;
  /** The row of the right page; 0 when it is none of them. */
  answer: number;
}

function pack(rows: number[][], answer: number): Example {
  const starts = [0];
  const inputs: number[] = [];
  const values: number[] = [];
  rows.forEach((row, at) => {
    row.forEach((value, column) => {
      if (value === 0) return;
      inputs.push(at === 0 ? PAGE_INPUTS + column : column);
      values.push(value);
    });
    starts.push(inputs.length);
  });
  return { starts: new Uint16Array(starts), inputs: new Uint8Array(inputs), values: new Float32Array(values), answer };
}

export function examplesOf({ pages, settled, openMisses, cases }: Scenario): Example[] {
  const catalog = new Catalog(pages);
  const site = { catalog, precedents: new Precedents(settled), inferred: inferMoves(openMisses, catalog) };
  return cases.map(({ path, target }) => {
    const { pairs, rows, shared } = examine(site, path, (page) => page !== path);
    return pack([shared, ...rows], 1 + pairs.findIndex(({ entry }) => entry.target === target));
  });
}
