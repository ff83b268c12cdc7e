"use client";
import { useEffect, useRef, type ReactElement } from "react";
import { headingIn } from "../browser/headings";
import type { Answer, PublicSite } from "../browser/public-api";
import { reportClick, settleVisit } from "../browser/visit";
import type { Resolver } from "../resolver";
import { LinkList } from "./link-list";
import { useLoaded } from "./use-loaded";

export interface DidYouMeanProps extends PublicSite {
  /** Replaces "Did you mean…", which is in the page's language by default. */
  heading?: string;
  /** The most links to show. */
  max?: number;
  /** A table in the browser, whose rules then apply at once, and while Pathmend is down. */
  resolver?: Resolver;
}

interface RouterProps {
  /** Changes when the router moves to another address without a new page load. */
  visitKey?: string;
  /** Goes where a rule leads. By default it loads that page. */
  follow?: (destination: URL) => void;
}

function localAnswer(resolver: Resolver | undefined, path: string): Answer | undefined {
  const found = resolver?.resolve(path);
  return found ? { pages: [], redirect: { ...found, source: found.rule.source } } : undefined;
}

/** After a move within the app, `document.referrer` still names the page that led to the first one. */
function referrerOf(path: string): string {
  const loaded = performance.getEntriesByType("navigation")[0]?.name.split("#")[0];
  return loaded === location.origin + path ? document.referrer : "";
}

/** What the not-found script does, for a not-found page that React renders, where a script tag would not run. */
export function DidYouMean(props: DidYouMeanProps & RouterProps): ReactElement {
  const { server, site, heading, max, resolver, visitKey, follow } = props;
  const visit = useLoaded([server, site, visitKey].join(), async () => {
    const path = location.pathname + location.search;
    return { path, ...(await settleVisit(props, { path, referrer: referrerOf(path) }, localAnswer(resolver, path))) };
  })?.value;

  const followed = useRef<URL | undefined>(undefined);
  useEffect(() => {
    if (!visit?.destination || visit.destination === followed.current) return;
    followed.current = visit.destination;
    if (follow) follow(visit.destination);
    else location.replace(visit.destination);
  });

  function links({ path, pages }: { path: string; pages: string[] }): ReactElement {
    const [title, lang] = heading ? [heading] : headingIn(document.documentElement.lang || navigator.language);
    return (
      <LinkList
        block="pathmend"
        className="pathmend__nav"
        title={title}
        lang={lang}
        pages={pages.slice(0, max)}
        onFollow={(page) => reportClick(props, path, page)}
      />
    );
  }

  return (
    <div className="pathmend" aria-live="polite">
      {visit && visit.pages.length > 0 && links(visit)}
    </div>
  );
}
