import { catchUpIn, lazyClient, mendResponse, type Controls, type LazyOptions } from "./mend-response";

/** The part of Hono's context that is used here, so that the types need no other package. */
interface HonoContext {
  req: { raw: Request };
  get res(): Response;
  set res(response: Response | undefined);
  readonly executionCtx: unknown;
}

function executionContextOf(context: HonoContext): unknown {
  try {
    return context.executionCtx;
  } catch {
    // Hono throws on a host that has none, such as Node.
    return undefined;
  }
}

/** Middleware for Hono. Put it before the routes: it acts only when they answer 404. */
export function pathmend<Context extends HonoContext>(
  options: LazyOptions<[context: Context]>,
): ((context: Context, next: () => Promise<void>) => Promise<void>) & Controls {
  const { get, ...controls } = lazyClient("hono", options);
  async function middleware(context: Context, next: () => Promise<void>): Promise<void> {
    const client = get(context);
    await next();
    const response = await mendResponse(client, context.req.raw, context.res);
    if (response !== context.res) {
      // Cleared first, or Hono would copy the not-found page's headers back.
      context.res = undefined;
      context.res = response;
    }
    catchUpIn(client, [executionContextOf(context)]);
  }
  return Object.assign(middleware, controls);
}
