import { useNavigate, useSearchParams } from "@remix-run/react";
import { fieldsOf, PathField } from "./fields";
import { useQueryLink } from "./use-query";

/** Puts a path in the URL as `try`, for the page's loader to answer. */
export function TryForm({ label }: { label: string }) {
  const [query] = useSearchParams();
  const navigate = useNavigate();
  const linkTo = useQueryLink();
  return (
    <form
      className="row bottom"
      onSubmit={(event) => navigate(linkTo({ try: fieldsOf(event)("try") }), { preventScrollReset: true })}
    >
      <PathField label={label} name="try" defaultValue={query.get("try") ?? ""} placeholder="/some/path" />
      <button>Try it</button>
    </form>
  );
}
