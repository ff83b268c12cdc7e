/** The path that Pathmend is served under, with no final slash: empty at the root of a host. */
export const basePathOf = (address = ""): string => /^\w+:\/\/[^/]*(.*?)\/*$/.exec(address)?.[1] ?? "";
