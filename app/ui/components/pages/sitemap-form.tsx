import { fieldsOf, PathField } from "../fields";
import { useSite } from "../site-context";

export function SitemapForm() {
  const { change, isChanging } = useSite();
  return (
    <form className="row bottom" onSubmit={(event) => change({ intent: "add-sitemap", url: fieldsOf(event)("url") })}>
      <PathField label="Sitemap or site address" name="url" placeholder="https://example.com/sitemap.xml" required />
      <button disabled={isChanging}>{isChanging ? "Fetching…" : "Add the sitemap"}</button>
    </form>
  );
}
