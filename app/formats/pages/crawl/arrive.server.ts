import { UserError } from "~/base/errors";
import { failure, MAX_REDIRECTS } from "~/base/network/guarded-request.server";
import type { Answer, Guest } from "~/base/network/guest.server";
import { Robots, ROBOTS_CURE } from "./robots.server";
import { Scope, type SiteNames } from "./scope";
import { Visitor } from "./visitor.server";

function refusalOf({ url, status, location }: Answer): UserError {
  if (location)
    return failure(url, `redirects to ${location.origin}${location.pathname}. If that is the site, give its address`);
  if (status === 401)
    return failure(url, "asks for a login. Give its user and password, or a header that lets Pathmend in");
  if (status === 403)
    return failure(url, 'answered 403. If a bot wall guards it, let the user agent "Pathmend" through');
  return failure(url, `answered ${status}`);
}

/** Finds where a site's address really leads, such as to https or www. It throws if no page answers there. */
export async function arrive(guest: Guest, start: URL, names: SiteNames): Promise<{ visitor: Visitor; url: URL }> {
  const [robots, asGiven] = [new Robots(guest), new Scope(start, names)];
  for (let url = start, hops = 0; ; hops++) {
    if (!(await robots.allows(url)))
      throw new UserError("robots", `robots.txt keeps Pathmend out of ${url.href}. ${ROBOTS_CURE}`, 422);
    const answer = await guest.ask(url, { method: "GET" });
    if (answer.status === 200) return { visitor: new Visitor(guest, new Scope(url, names), robots), url };
    const { location } = answer;
    const isOwn =
      location && (asGiven.owns(location) || (location.hostname === start.hostname && location.protocol === "https:"));
    if (!location || !isOwn || hops === MAX_REDIRECTS) throw refusalOf(answer);
    url = location;
  }
}
