/** The settings route still passes these to `guessHost`, which reads the referrers itself. */
export const missIndex = (..._: unknown[]) => Promise.resolve({ referrers: undefined });
