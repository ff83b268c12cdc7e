import { isRouteErrorResponse, useHref, useRouteError } from "@remix-run/react";
import type { Outcome } from "../requests/outcome";

const TITLES: Record<number, string> = { 403: "Not allowed", 404: "Not found", 503: "Pathmend is unavailable" };

export function ErrorView() {
  const error = useRouteError();
  const start = useHref("/");
  const response = isRouteErrorResponse(error) ? error : undefined;
  const fallback =
    response?.status === 404 ? "There is no such page." : "The server did not answer, or it failed. Its log says why.";
  return (
    <section className="card empty" role="alert">
      <h1>{TITLES[response?.status ?? 0] ?? "That did not work"}</h1>
      <p>{(response?.data as Outcome | undefined)?.error?.message ?? fallback}</p>
      <div className="row">
        <button onClick={() => location.reload()}>Try again</button>
        <a className="button" href={start}>
          Go to the start
        </a>
      </div>
    </section>
  );
}
