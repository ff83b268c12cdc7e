/** The first texts of a sorted list that start with `prefix`. */
export function startingWith(sorted: string[], prefix: string, limit = Infinity): string[] {
  let start = 0;
  for (let high = sorted.length; start < high;) {
    const middle = (start + high) >> 1;
    if (sorted[middle]! < prefix) start = middle + 1;
    else high = middle;
  }
  let end = start;
  while (end - start < limit && sorted[end]?.startsWith(prefix)) end++;
  return sorted.slice(start, end);
}
