import { RateLimiterMemory } from "rate-limiter-flexible";
import { cacheOn, type Db } from "~/base/db/db";
import { UserError } from "~/base/errors";
import { hashPassword, isPassword } from "./passwords.server";

const WINDOW_MINUTES = 15;
/** The limit for an account is the loosest, so that one stranger cannot lock its owner out. */
const FAILURES_ALLOWED = { accountFromClient: 10, client: 50, account: 200 };

export interface Credentials {
  email: string;
  password: string;
  clientAddress: string;
}

export const normalizeEmail = (email: string): string => email.trim().toLowerCase();

const limiter = (db: Db, name: keyof typeof FAILURES_ALLOWED): RateLimiterMemory =>
  cacheOn(
    db,
    `logins:${name}`,
    () => new RateLimiterMemory({ points: FAILURES_ALLOWED[name], duration: WINDOW_MINUTES * 60 }),
  );

/** Gives the user's id. An attempt is counted before it is checked, so guesses sent together cannot outrun the limit. */
export async function checkLogin(db: Db, { password, clientAddress, ...given }: Credentials): Promise<number> {
  const email = normalizeEmail(given.email);
  const limits = [
    [limiter(db, "client"), clientAddress],
    [limiter(db, "accountFromClient"), `${clientAddress} ${email}`],
    [limiter(db, "account"), email],
  ] as const;
  for (const [limit, key] of limits) {
    await limit.consume(key).catch(() => {
      throw new UserError("rate_limited", `Too many failed logins. Try again in ${WINDOW_MINUTES} minutes.`, 429);
    });
  }
  const user = await db.read.user.findUnique({ where: { email } });
  if (!(await isPassword(password, user?.passwordHash)) || !user)
    throw new UserError("wrong_login", "The email or the password is wrong.", 401);
  for (const [limit, key] of limits) await limit.reward(key);
  return user.id;
}

/** Ends every session of the user, since one of them may be why the password is changing. */
export async function changePassword(db: Db, credentials: Credentials, newPassword: string): Promise<void> {
  const userId = await checkLogin(db, credentials);
  const passwordHash = await hashPassword(newPassword);
  await db.write(async (tx) => {
    await tx.user.update({ where: { id: userId }, data: { passwordHash } });
    await tx.session.deleteMany({ where: { userId } });
  });
}
