import { basePathOf } from "~/base/base-path";
import { DAY_MS } from "~/base/days";
import type { Db } from "~/base/db/db";
import type { Role } from "./roles";
import { hashSecret, newSecret } from "./secrets.server";

const SESSION_DAYS = 30;
const COOKIE = "pathmend_session";

export interface User {
  id: number;
  email: string;
  isOwner: boolean;
  sessionId: number;
  memberships: { siteId: number; role: string }[];
}

export const roleOn = (user: User, siteId: number): Role | undefined =>
  user.isOwner
    ? "admin"
    : (user.memberships.find((membership) => membership.siteId === siteId)?.role as Role | undefined);

const cookie = (origin: string, value: string, seconds: number): string =>
  `${COOKIE}=${value}; Path=${basePathOf(origin)}/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${origin.startsWith("https:") ? "; Secure" : ""}`;

/** Gives the Set-Cookie header. */
export async function startSession(db: Db, userId: number, request: Request, origin: string): Promise<string> {
  const { secret, hash } = newSecret();
  const browser = request.headers.get("user-agent")?.slice(0, 200) ?? "";
  await db.write(async (tx) => {
    await tx.session.deleteMany({ where: { expiresAt: { lt: new Date() } } });
    await tx.session.create({
      data: { hash, userId, browser, expiresAt: new Date(Date.now() + SESSION_DAYS * DAY_MS) },
    });
  });
  return cookie(origin, secret, SESSION_DAYS * 86_400);
}

export const clearedCookie = (origin: string): string => cookie(origin, "", 0);

export async function endSession(db: Db, userId: number, sessionId: number): Promise<void> {
  await db.write((tx) => tx.session.deleteMany({ where: { id: sessionId, userId } }));
}

/** Read afresh for every request, so that a revoked session or role ends at once. */
export async function userOf(db: Db, request: Request): Promise<User | undefined> {
  const secret = new RegExp(`(?:^|;\\s*)${COOKIE}=(\\w+)`).exec(request.headers.get("cookie") ?? "")?.[1];
  if (!secret) return undefined;
  const session = await db.read.session.findUnique({
    where: { hash: hashSecret(secret) },
    include: { user: { include: { memberships: true } } },
  });
  if (!session || session.expiresAt < new Date()) return undefined;
  const { id, email, isOwner, memberships } = session.user;
  return { id, email, isOwner, memberships, sessionId: session.id };
}

export async function listSessions(
  db: Db,
  userId: number,
): Promise<{ id: number; browser: string; startedAt: number }[]> {
  const sessions = await db.read.session.findMany({
    where: { userId, expiresAt: { gt: new Date() } },
    orderBy: { id: "desc" },
  });
  return sessions.map(({ id, browser, createdAt }) => ({ id, browser, startedAt: createdAt.getTime() }));
}
