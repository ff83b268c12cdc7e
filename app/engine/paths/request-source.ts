import { remember } from "~/base/remember";
import { assistantReferrer, cleanReferrer } from "./referrer";
import { type Visitor, visitorOf } from "./visitor";

const knownVisitor = remember(visitorOf);
const knownReferrer = remember(cleanReferrer);

export const visitorKind = (userAgent: string | undefined): Visitor =>
  userAgent === undefined ? visitorOf(userAgent) : knownVisitor(userAgent);

/** Where a request for this URL came from, as it is stored. Empty when that is not known. */
export const sourceOf = (url: string, referrer: string | null | undefined): string =>
  (url.includes("?") && assistantReferrer(url)) || (referrer && knownReferrer(referrer)) || "";
