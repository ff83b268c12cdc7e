/** What each `sslmode` has the driver try, in order. The driver alone would take them all for `verify-full`. */
const TRIES: Record<string, string[]> = {
  allow: ["require", "disable"],
  prefer: ["require", "disable"],
  require: ["require"],
};

/** The URLs to try, so that `sslmode` means what it does to psql. A later parameter overrules an earlier one. */
export function urlsToTry(url: string, defaultMode = process.env.PGSSLMODE): string[] {
  const query = new URLSearchParams(/\?(.*)/.exec(url)?.[1]);
  const mode = query.get("sslmode") ?? defaultMode ?? "";
  // Any host can get a certificate from a public authority, so with no authority of its own the name is checked too.
  const tries = mode === "verify-ca" ? [query.has("sslrootcert") ? mode : "verify-full"] : TRIES[mode];
  return tries?.map((each) => `${url}${url.includes("?") ? "&" : "?"}uselibpqcompat=true&sslmode=${each}`) ?? [url];
}
