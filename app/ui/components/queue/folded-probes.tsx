import { Link } from "@remix-run/react";
import { counted } from "~/base/words";
import { useQueryLink } from "../use-query";

export function FoldedProbes({ families }: { families: { key: string; paths: number; hits: number }[] }) {
  const linkTo = useQueryLink();
  if (families.length === 0) return null;
  const hits = families.reduce((sum, family) => sum + family.hits, 0);
  return (
    <details className="card">
      <summary>
        {counted(hits, "probe")} folded away{" "}
        <span className="muted">(scanners, requests that browsers make by themselves, and link garbage)</span>
      </summary>
      <ul className="lines">
        {families.slice(0, 20).map(({ key, paths, hits }) => (
          <li key={key} className="row spread">
            <Link to={linkTo({ kind: "probe", cluster: key })}>{key.replace(/^\w+:/, "")}</Link>
            <span className="muted">
              {counted(paths, "path")}, {counted(hits, "hit")}
            </span>
          </li>
        ))}
      </ul>
      <Link to={linkTo({ kind: "probe" })}>Show all probes</Link>
    </details>
  );
}
