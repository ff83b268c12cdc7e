export interface ConnectionOptions {
  /** Where Pathmend runs, such as `https://pathmend.example.com`. */
  server?: string;
  /** The site's name in Pathmend, which is its host. */
  site?: string;
  /** A token with the scope `resolve`. It stands for `readToken` and `ingestToken` where they are not given. */
  token?: string;
  /** Replaces the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Told of every failed poll or post. By default, a warning is logged once for each cause. */
  onError?: (error: Error) => void;
}

/** Pathmend answered, and said no. */
export class RefusedError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly retryAfterMs: number,
  ) {
    super(message);
  }
}

export interface Connection {
  /** Resolves for a 2xx or 304 answer only. */
  request(route: string, init: RequestInit & { headers: Record<string, string> }): Promise<Response>;
}

async function refusal(url: string, response: Response): Promise<RefusedError> {
  const body = (await response.json().catch(() => null)) as { error?: { message?: string } } | null;
  const message = `${url} answered ${response.status}. ${body?.error?.message ?? ""}`.trim();
  return new RefusedError(message, response.status, Number(response.headers.get("retry-after")) * 1000 || 0);
}

function siteUrl({ server = "", site }: ConnectionOptions): string {
  if (!/^https?:\/\/[^/\s]/i.test(server)) {
    throw new TypeError(`pathmend: "server" must be Pathmend's address, such as https://pathmend.example.com.`);
  }
  if (!site) throw new TypeError(`pathmend: "site" must be the site's name in Pathmend, such as example.com.`);
  return `${server.trim().replace(/\/+$/, "")}/api/sites/${encodeURIComponent(site)}/`;
}

/** Throws at once for options that could never work, so that a mistake shows at start-up. */
export function connect(options: ConnectionOptions, token: string | undefined): Connection {
  const base = siteUrl(options);
  // Checked here because the error that fetch throws for a bad header would put the token in the log.
  if (token && /[^!-~]/.test(token.trim())) throw new TypeError("pathmend: a token has a space or an odd character.");
  const authorization: Record<string, string> = token ? { Authorization: `Bearer ${token.trim()}` } : {};
  return {
    async request(route, init) {
      const url = base + route;
      const send = options.fetch ?? fetch;
      const response = await send(url, { ...init, headers: { ...init.headers, ...authorization } }).catch(
        (cause: unknown) => Promise.reject(new Error(`${url} could not be reached.`, { cause })),
      );
      if (response.ok || response.status === 304) return response;
      throw await refusal(url, response);
    },
  };
}
