import { useNavigate, useSearchParams } from "@remix-run/react";
import { SOURCE_TITLES } from "~/engine/paths/source-kind";
import { Options } from "../fields";
import { SearchBox } from "../search-box";
import { useQueryLink } from "../use-query";
import { VISITOR_NAMES } from "../visitor-names";

const FILTERS: Record<string, [label: string, options: Record<string, string>]> = {
  verdict: [
    "Verdict",
    { "": "Any verdict", confident: "Confident", ambiguous: "Near tie", weak: "Less sure", none: "No match" },
  ],
  kind: ["Kind", { "": "Pages, assets", page: "Pages", asset: "Assets", probe: "Probes", all: "Every kind" }],
  visitor: ["Visitor", { "": "Any visitor", ...VISITOR_NAMES }],
  source: ["Source", { "": "Any source", ...SOURCE_TITLES }],
  state: ["State", { "": "Open", ruled: "Has a rule", ignored: "Ignored", live: "Live again", all: "Any state" }],
  sort: ["Order", { "": "Most valuable", hits: "Most hits", score: "Highest score", recent: "Most recent" }],
};

export function QueueFilters() {
  const [query] = useSearchParams();
  const navigate = useNavigate();
  const linkTo = useQueryLink();
  return (
    <div className="filters row small" role="search">
      <SearchBox label="Search paths" />
      {Object.entries(FILTERS).map(([name, [label, options]]) => (
        <select
          key={name}
          aria-label={label}
          value={query.get(name) ?? ""}
          onChange={(event) => navigate(linkTo({ [name]: event.target.value }))}
        >
          <Options options={options} />
        </select>
      ))}
    </div>
  );
}
