import { useState } from "react";

const NONE = { keys: new Set<string>(), anchor: "", isAll: false };

/** Which of the cards on a page are selected, or that it is everything that matches the filter. */
export function useSelection(order: string[]) {
  const [{ keys, anchor, isAll }, setSelection] = useState(NONE);
  const selected = order.filter((key) => isAll || keys.has(key));
  return {
    selected,
    isAll,
    /** A range goes from the card that was toggled last. */
    toggle(key: string, isRange: boolean): void {
      const [at, from] = [order.indexOf(key), order.indexOf(anchor)];
      const range = isRange && from >= 0 ? order.slice(Math.min(at, from), Math.max(at, from) + 1) : [key];
      const next = selected.includes(key)
        ? selected.filter((other) => !range.includes(other))
        : [...selected, ...range];
      setSelection({ keys: new Set(next), anchor: key, isAll: false });
    },
    selectPage: (): void => setSelection({ ...NONE, keys: new Set(order) }),
    selectAll: (): void => setSelection({ ...NONE, isAll: true }),
    clear: (): void => setSelection(NONE),
  };
}
