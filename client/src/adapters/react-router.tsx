import type { ReactElement } from "react";
import { useHref, useLocation, useNavigate } from "react-router";
import { DidYouMean as PlainDidYouMean, type DidYouMeanProps } from "../react/did-you-mean";

/** For the `*` route or a 404 error boundary. Set `reloadDocument` if rules lead to pages outside this router. */
export function DidYouMean({ reloadDocument, ...props }: DidYouMeanProps & { reloadDocument?: boolean }): ReactElement {
  const { pathname, search } = useLocation();
  const navigate = useNavigate();
  const basename = useHref("/").replace(/\/$/, "");

  function follow(destination: URL): void {
    const isInRouter = destination.href.startsWith(`${location.origin}${basename}/`);
    if (reloadDocument || !isInRouter) location.replace(destination);
    else void navigate(destination.href.slice(location.origin.length + basename.length), { replace: true });
  }

  return <PlainDidYouMean {...props} visitKey={pathname + search} follow={follow} />;
}
