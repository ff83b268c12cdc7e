import type { MetaFunction } from "@remix-run/node";

export const titled =
  (page: string): MetaFunction =>
  ({ params }) => [{ title: [page, params.site, "Pathmend"].filter(Boolean).join(" · ") }];
