import type { Db, Store } from "~/base/db/db";
import type { Role } from "./roles";

export async function listPeople(store: Store, siteId: number) {
  const users = await store.user.findMany({
    where: { OR: [{ isOwner: true }, { memberships: { some: { siteId } } }] },
    select: { id: true, email: true, isOwner: true, memberships: { where: { siteId } } },
    orderBy: { id: "asc" },
  });
  const invitations = await store.oneTimeLink.findMany({
    where: { siteId, expiresAt: { gt: new Date() } },
    select: { id: true, email: true, role: true },
  });
  return {
    members: users.map(({ memberships, ...user }) => ({ ...user, role: memberships[0]?.role ?? "admin" })),
    invitations,
  };
}

/** Null takes the user off the site. */
export async function setRole(db: Db, siteId: number, userId: number, role: Role | null): Promise<void> {
  const where = { siteId, userId };
  await db.write((tx) =>
    role ? tx.membership.updateMany({ where, data: { role } }) : tx.membership.deleteMany({ where }),
  );
}

export async function cancelInvitation(db: Db, siteId: number, id: number): Promise<void> {
  await db.write((tx) => tx.oneTimeLink.deleteMany({ where: { id, siteId } }));
}
