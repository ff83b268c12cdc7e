// The call is signed as the Standard Webhooks specification says, so that its libraries can check it.
import { createHmac, randomBytes } from "node:crypto";
import type { Db, Store } from "~/base/db/db";
import { messageOf } from "~/base/errors";
import { changeSite, type Done, type Editing } from "~/steps/rules/change.server";
import { siteById } from "~/steps/sites/sites.server";

const SECRET_PREFIX = "whsec_";
const TIMEOUT_MS = 10_000;
/** The seconds to wait after each failure. After the last, the call is given up. */
const RETRY_SECONDS = [30, 120, 600, 1800, 7200, 21_600];
const NO_CALL = { version: null, attempts: 0, nextAttemptAt: null, deliveredAt: null, problem: null };

/** Publishing needs no HTTP client on a site with no webhook. */
const network = () => import("~/base/network/guarded-request.server");

/** Each new address gets a new secret. Null removes the webhook. */
export async function setWebhook(editing: Editing, address: string | null): Promise<Done> {
  const url = address === null ? undefined : (await network()).parseHttpUrl(address.trim());
  return changeSite(editing, async ({ tx, site: { id: siteId } }) => {
    const { count } = await tx.publishHook.deleteMany({ where: { siteId } });
    if (!url) return count > 0 ? "Removed the webhook" : undefined;
    const secret = SECRET_PREFIX + randomBytes(32).toString("base64");
    await tx.publishHook.create({ data: { siteId, url: url.href, secret } });
    return `Set the webhook to ${url.origin}/…`;
  });
}

/** A webhook's path is often a secret of its own, so only its origin is given. */
export async function webhookOf(store: Store, siteId: number) {
  const hook = await store.publishHook.findUnique({ where: { siteId }, omit: { siteId: true } });
  return hook && { ...hook, url: `${new URL(hook.url).origin}/…` };
}

/** Call it in the transaction that stores the version. A call for an earlier one that is still owed is dropped. */
export async function queueWebhook(tx: Store, siteId: number, version: number): Promise<void> {
  await tx.publishHook.updateMany({ where: { siteId }, data: { ...NO_CALL, version, nextAttemptAt: Date.now() } });
}

export const webhooksDue = (store: Store, now = Date.now(), siteId?: number) =>
  store.publishHook.findMany({ where: { siteId, nextAttemptAt: { lte: now } } });

type Hook = Awaited<ReturnType<typeof webhooksDue>>[number];

async function call(db: Db, { siteId, url, secret, version }: Hook, allowPrivate: string[]): Promise<void> {
  const { host } = await siteById(db.read, siteId);
  const { ruleCount, publishedAt } = await db.read.publishedTable.findFirstOrThrow({
    where: { siteId, version: version! },
    select: { ruleCount: true, publishedAt: true },
  });
  const data = { site: host, version, rules: ruleCount };
  const payload = { type: "table.published", timestamp: publishedAt.toISOString(), data };
  // The id is the same on every retry, so that a receiver can drop a repeat.
  const [id, sentAt] = [`table_${siteId}_${version}`, String(Math.floor(Date.now() / 1000))];
  const signature = createHmac("sha256", Buffer.from(secret.slice(SECRET_PREFIX.length), "base64"))
    .update(`${id}.${sentAt}.${JSON.stringify(payload)}`)
    .digest("base64");
  const headers = { "webhook-id": id, "webhook-timestamp": sentAt, "webhook-signature": `v1,${signature}` };
  await (await network()).postJson(url, payload, { allowPrivate, timeoutMs: TIMEOUT_MS }, headers);
}

/** Makes the calls that are due, for one site or all. Gives what went wrong. */
export async function deliverWebhooks(
  db: Db,
  allowPrivate: string[],
  { now = Date.now(), siteId }: { now?: number; siteId?: number } = {},
): Promise<string[]> {
  const problems = (await webhooksDue(db.read, now, siteId)).map(async (hook) => {
    const where = { siteId: hook.siteId, secret: hook.secret, version: hook.version };
    const wait = RETRY_SECONDS[hook.attempts];
    // The attempt is claimed before it is made: no other process makes it too, and a crash counts as a failure.
    const claim = { attempts: hook.attempts + 1, nextAttemptAt: wait ? now + wait * 1000 : null };
    const { count } = await db.write((tx) =>
      tx.publishHook.updateMany({ where: { ...where, attempts: hook.attempts }, data: claim }),
    );
    if (count === 0) return null;
    const data = await call(db, hook, allowPrivate).then(
      () => ({ deliveredAt: Date.now(), nextAttemptAt: null, problem: null }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    await db.write((tx) => tx.publishHook.updateMany({ where, data }));
    return data.problem;
  });
  return (await Promise.all(problems)).filter((problem) => problem !== null);
}
