import { Form, Link, useNavigation } from "@remix-run/react";
import type { CrawlStatus } from "~/steps/pages/crawl/state.server";
import { CrawlCard } from "../pages/crawl-card";
import { Card, Empty, PageHeader } from "../sections";
import { useSite } from "../site-context";
import { Snippet } from "../snippet";
import { DropZone } from "./drop-zone";
import { SitemapForm } from "../pages/sitemap-form";

export function GetStarted({
  snippet,
  isFirst,
  crawl,
}: {
  snippet: string;
  isFirst: boolean;
  crawl: CrawlStatus | null;
}) {
  const { base, isOwner } = useSite();
  const isBusy = useNavigation().state !== "idle";
  return (
    <>
      <PageHeader
        title={isFirst ? "Find the visits that you are losing" : "Add data"}
        about={
          isFirst
            ? "Type your site's address, or drop in last night's access log. Both together work best."
            : "Sending a file twice counts nothing twice."
        }
      />
      <CrawlCard crawl={crawl} />
      <Card title="Upload a file">
        <DropZone />
      </Card>
      <div className="columns">
        <Card
          title="Report 404s as they happen"
          about="Put this on your not-found page."
          tools={<Link to={`${base}/install`}>Other ways</Link>}
        >
          <Snippet code={snippet} name="the snippet" />
        </Card>
        <Card title="Add your live pages" about="With a sitemap, Pathmend can suggest pages that no log has seen.">
          <SitemapForm />
        </Card>
      </div>
      {isOwner && isFirst && (
        <Empty
          title="No log at hand?"
          about="Look around a sample first: a small made-up shop, kept apart from your own site."
        >
          <Form method="post" action="/new-site">
            <button name="sample" value="yes" disabled={isBusy}>
              Try the sample
            </button>
          </Form>
        </Empty>
      )}
    </>
  );
}
