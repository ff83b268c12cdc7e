import { Form, Link, useNavigation } from "@remix-run/react";
import { Card, Empty, PageHeader } from "../sections";
import { useSite } from "../site-context";
import { Snippet } from "../snippet";
import { DropZone } from "./drop-zone";
import { SitemapForm } from "./sitemap-form";

export function GetStarted({ snippet, isFirst }: { snippet: string; isFirst: boolean }) {
  const { base, isOwner } = useSite();
  const isBusy = useNavigation().state !== "idle";
  return (
    <>
      <PageHeader
        title={isFirst ? "Find the visits that you are losing" : "Add data"}
        about={
          isFirst
            ? "Start with last night's access log. It holds both your missing paths and your live pages."
            : "Sending a file twice counts nothing twice."
        }
      />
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
