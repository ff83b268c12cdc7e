import { pathKey } from "~client/path";
import { ShapeIndex } from "../catalog/shape-index";
import { likeness } from "../shape/likeness";
import { shapeOf, type Folder, type Shape } from "../shape/shape";
import { Moves } from "./moves";

const MAX_PRECEDENTS = 20_000;
const SEARCH_BUDGET = 1200;
const NEAREST = 5;
const NAME_SHARE = 0.7;

/** A path that was settled: sent to a target, or gone. */
export interface Settled {
  path: string;
  target: string | null;
}

export interface Precedent {
  from: Shape;
  /** Null when the path is gone. */
  to: Shape | null;
  /** How like the miss its source is, in name and overall. */
  nameLikeness: number;
  likeness: number;
}

/** The redirects that a site has approved, as evidence for others. */
export class Precedents {
  /** Keyed by `pathKey`. */
  readonly moves = new Moves();
  private readonly settled: { key: string; from: Shape; to: Shape | null }[];
  private readonly index: ShapeIndex;

  constructor(settled: Settled[]) {
    const folders = new Map<string, Folder>();
    const latest = new Map(settled.slice(-MAX_PRECEDENTS).map((item) => [pathKey(item.path), item]));
    this.settled = [...latest].map(([key, { path, target }]) => {
      const from = shapeOf(path, folders);
      const to = target === null ? null : shapeOf(target, folders);
      if (to) this.moves.add(key, [{ from, to, weight: 1 }]);
      return { key, from, to };
    });
    const sources = this.settled.map(({ from }) => from);
    this.index = new ShapeIndex(sources, SEARCH_BUDGET);
  }

  /** The settled paths most like a miss, other than the miss itself. */
  nearest(miss: Shape, ownKey: string): Precedent[] {
    if (this.settled.length === 0) return [];
    const others = this.index.search(miss, NEAREST + 1).filter((id) => this.settled[id]!.key !== ownKey);
    return others.slice(0, NEAREST).map((id) => {
      const { from, to } = this.settled[id]!;
      const nameLikeness = likeness(miss.name, from.name);
      const folderLikeness = likeness(miss.folder.letters, from.folder.letters);
      return { from, to, nameLikeness, likeness: NAME_SHARE * nameLikeness + (1 - NAME_SHARE) * folderLikeness };
    });
  }
}
