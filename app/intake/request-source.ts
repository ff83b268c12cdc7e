import { assistantReferrer, cleanReferrer } from "~/paths/referrer";
import { type Visitor, visitorOf } from "~/paths/visitor";
import { remember } from "./remember";

const knownVisitor = remember(visitorOf);
const knownReferrer = remember(cleanReferrer);

export const visitorKind = (userAgent: string | undefined): Visitor =>
  userAgent === undefined ? visitorOf(userAgent) : knownVisitor(userAgent);

/** Where a request for this URL came from, as it is stored. Empty when that is not known. */
export const sourceOf = (url: string, referrer: string | null | undefined): string =>
  (url.includes("?") && assistantReferrer(url)) || (referrer && knownReferrer(referrer)) || "";
