import { SuggestedRoutes } from "pathmend-client/route-hints";

// The component of route-hints, which needs no Pathmend: try /find?path=/pricng.
export default async function Find({ searchParams }) {
  const { path = "" } = await searchParams;
  return <SuggestedRoutes invalidPath={String(path)} routes={["/pricing", "/blog/[slug]"]} />;
}
