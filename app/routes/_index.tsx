import { type LoaderFunctionArgs, redirect } from "@remix-run/node";
import { Link } from "@remix-run/react";
import { roleOn } from "~/steps/access/sessions.server";
import { listSites, sitesInUse } from "~/steps/sites/sites.server";
import { Empty } from "~/ui/components/sections";
import { Solo } from "~/ui/components/solo";
import { requireUser } from "~/ui/requests/guards.server";

export async function loader(args: LoaderFunctionArgs) {
  const user = await requireUser(args);
  const { read } = args.context.db;
  const site = [...(await sitesInUse(read)), ...(await listSites(read))].find(
    ({ id, draftOf }) => !draftOf && roleOn(user, id),
  );
  if (site) return redirect(`/sites/${site.host}`);
  return user.isOwner ? redirect("/new-site") : null;
}

export default function NoSites() {
  return (
    <Solo>
      <h1>No site yet</h1>
      <Empty title="You have no role on any site" about="Ask a site's admin to invite you.">
        <Link to="/account">Your account</Link>
      </Empty>
    </Solo>
  );
}
