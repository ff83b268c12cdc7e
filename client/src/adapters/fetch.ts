import { catchUpIn, lazyClient, mendResponse, type Controls, type LazyOptions } from "./mend-response";

/** Wraps a handler from Request to Response, as Remix, Workers, Deno and Bun have. It acts only on a 404. */
export function withPathmend<Args extends [request: Request, ...rest: unknown[]]>(
  handler: (...args: Args) => unknown,
  options: LazyOptions<Args>,
): ((...args: Args) => Promise<Response>) & Controls {
  const { get, ...controls } = lazyClient("fetch", options);
  async function handle(this: unknown, ...args: Args): Promise<Response> {
    const client = get(...args);
    // The template of Remix gives its handler the type Promise<unknown>, and Bun's returns nothing for a WebSocket.
    const answer = (await handler.apply(this, args)) as Response;
    const response = answer && (await mendResponse(client, args[0], answer));
    catchUpIn(client, args.slice(1));
    return response;
  }
  return Object.assign(handle, controls);
}
