import { Link, useHref, useLocation } from "@remix-run/react";
import { useSite } from "../site-context";

export function SheetMenu() {
  const { base, canEdit } = useSite();
  const address = useHref(`${base}/queue-sheet`);
  const { key, search } = useLocation();
  return (
    <details className="range" key={key}>
      <summary className="button">Sheet</summary>
      <div className="card stack small">
        <div className="actions">
          <a className="button" href={`${address}/xlsx${search}`} download>
            Save for Excel
          </a>
          <a className="button" href={`${address}/csv${search}`} download>
            Save as CSV
          </a>
        </div>
        <p className="muted">
          It lists what the filters match. In its Decision column, write approve, gone, ignore, or the page to go to.{" "}
          {canEdit && <Link to={`${base}/add`}>Send the edited sheet back</Link>}
        </p>
      </div>
    </details>
  );
}
