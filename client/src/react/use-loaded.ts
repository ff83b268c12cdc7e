import { useEffect, useRef, useState } from "react";

export interface Loaded<Value> {
  value?: Value;
  error?: Error;
}

/** Loads once for each key, even where Strict Mode runs an effect twice. Undefined while loading, or with no key. */
export function useLoaded<Value>(key: string | undefined, load: () => Promise<Value>): Loaded<Value> | undefined {
  const [state, setState] = useState<Loaded<Value> & { key: string }>();
  const latestKey = useRef<string | undefined>(undefined);
  useEffect(() => {
    if (latestKey.current === key) return;
    latestKey.current = key;
    if (key === undefined) return;
    const settle = (loaded: Loaded<Value>): void => void (latestKey.current === key && setState({ ...loaded, key }));
    load().then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: error instanceof Error ? error : new Error(String(error)) }),
    );
  });
  return state?.key === key ? state : undefined;
}
