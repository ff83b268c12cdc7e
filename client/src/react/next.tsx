"use client";
import { usePathname } from "next/navigation";
import type { ReactElement } from "react";
import { DidYouMean as PlainDidYouMean, type DidYouMeanProps } from "./did-you-mean";

/** For `app/not-found.js`. It is all that sees a `notFound()` after streaming has begun, which is answered with 200. */
export function DidYouMean(props: DidYouMeanProps): ReactElement {
  return <PlainDidYouMean {...props} visitKey={usePathname()} />;
}
