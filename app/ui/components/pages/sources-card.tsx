import { Link } from "@remix-run/react";
import { counted } from "~/base/words";
import type { listSources } from "~/steps/pages/sources.server";
import { ChangeButton } from "../change-button";
import { SitemapForm } from "./sitemap-form";
import { Card } from "../sections";
import { useSite } from "../site-context";
import { When } from "../time";

export function SourcesCard({ sources }: { sources: Awaited<ReturnType<typeof listSources>> }) {
  const { base, canEdit } = useSite();
  return (
    <Card
      title="Where they come from"
      about="A sitemap URL is fetched again every six hours."
      tools={canEdit && <Link to={`${base}/add`}>Upload a file</Link>}
    >
      {canEdit && <SitemapForm />}
      <ul className="lines">
        {sources.map(({ id, kind, location, pages, refreshedAt, problem, isUrl }) => (
          <li key={id} className="stack tight">
            <div className="row spread actions">
              <span className="grow">
                <code>{location}</code>{" "}
                <span className="muted small">
                  {kind}, {counted(pages, "page")}, read <When at={refreshedAt} />
                </span>
              </span>
              {isUrl && (
                <ChangeButton className="plain" request={{ intent: "add-sitemap", url: location }}>
                  Fetch now
                </ChangeButton>
              )}
              <ChangeButton className="plain" request={{ intent: "remove-page-source", id }}>
                Remove
              </ChangeButton>
            </div>
            {problem?.split("\n").map((line) => (
              <p key={line} className="notice warn small">
                {line}
              </p>
            ))}
          </li>
        ))}
      </ul>
    </Card>
  );
}
