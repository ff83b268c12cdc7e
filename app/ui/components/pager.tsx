import { Link } from "@remix-run/react";
import { formatNumber } from "~/base/words";
import type { Paging } from "../requests/paging";
import { useQueryLink } from "./use-query";

export function Pager({ paging: { page, pages } }: { paging: Paging }) {
  const linkTo = useQueryLink();
  if (pages <= 1) return null;
  return (
    <nav className="row spread" aria-label="Paging">
      <span className="muted">
        Page {formatNumber(page)} of {formatNumber(pages)}
      </span>
      <span className="row">
        {page > 1 && (
          <Link className="button" to={linkTo({ page: page - 1 })}>
            Previous
          </Link>
        )}
        {page < pages && (
          <Link className="button" to={linkTo({ page: page + 1 })}>
            Next
          </Link>
        )}
      </span>
    </nav>
  );
}
