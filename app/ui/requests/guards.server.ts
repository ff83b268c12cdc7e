import { json, type LoaderFunctionArgs, redirect } from "@remix-run/node";
import { basePathOf } from "~/base/base-path";
import { explain } from "~/base/explain-error";
import { hasRole, type Role } from "~/steps/access/roles";
import { roleOn, type User, userOf } from "~/steps/access/sessions.server";
import type { Editing } from "~/steps/rules/change.server";
import { findSite } from "~/steps/sites/sites.server";

type Args = Pick<LoaderFunctionArgs, "request" | "params" | "context">;

const refusal = (status: number, code: string, message: string): Response => json({ error: { code, message } }, status);

/** Turns an error that users may see into a page with its own status. */
export async function orErrorPage<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const known = explain(error);
    throw known ? refusal(known.status, known.code, known.message) : error;
  }
}

export async function requireUser({ request, context }: Args): Promise<User> {
  const user = await orErrorPage(userOf(context.db, request));
  if (user) return user;
  const { pathname, search } = new URL(request.url);
  const page = pathname.slice(basePathOf(context.origin).length);
  throw redirect(
    request.method === "GET" && page !== "/" ? `/login?next=${encodeURIComponent(page + search)}` : "/login",
  );
}

export async function requireOwner(args: Args): Promise<User> {
  const user = await requireUser(args);
  if (!user.isOwner) throw refusal(403, "forbidden", "Only the owner of this Pathmend may do that.");
  return user;
}

/** To someone with no role on it, a site looks like one that does not exist. */
export async function requireRole(args: Args, needed: Role): Promise<Editing & { user: User; role: Role }> {
  const user = await requireUser(args);
  const { db } = args.context;
  const site = await orErrorPage(findSite(db.read, args.params.site ?? ""));
  const given = site && roleOn(user, site.draftOf ?? site.id);
  // A migration's draft has no settings or members of its own.
  const role = site?.draftOf && given === "admin" ? "editor" : given;
  if (!site || !role) throw refusal(404, "unknown_site", "There is no such site, or you have no access to it.");
  if (!hasRole(role, needed))
    throw refusal(
      403,
      "forbidden",
      `This needs the ${needed} role, and you are ${role === "editor" ? "an" : "a"} ${role} here.`,
    );
  return { db, site, actor: user.email, user, role };
}
