const MAX_REMEMBERED = 10_000;
const MAX_KEY_LENGTH = 512;

/** Caches a pure function of strangers' text, in bounded memory. */
export function remember<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined || results.has(text)) return known as Result;
    if (text.length > MAX_KEY_LENGTH) return compute(text);
    if (results.size >= MAX_REMEMBERED) results.clear();
    const key = detach(text);
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/** A copy. A slice would keep alive the whole line or body that it was cut from. */
export const detach = (text: string): string => ` ${text}`.slice(1);
