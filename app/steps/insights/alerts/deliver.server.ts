import type { Db } from "~/base/db/db";
import type { Env } from "~/base/env.server";
import { messageOf } from "~/base/errors";
import { send } from "./send.server";

/** The minutes to wait after each failure. After the last, the delivery is given up. */
const RETRY_MINUTES = [1, 5, 30, 120, 360];

export const deliveriesDue = (db: Db, now: Date) =>
  db.read.alertDelivery.findMany({
    where: { nextAttemptAt: { lte: now } },
    include: { recipient: true, alert: { include: { site: true } } },
    orderBy: { alertId: "asc" },
    take: 20,
  });

export async function deliverAlerts(db: Db, env: Env, now = new Date()): Promise<void> {
  for (const { alertId, recipientId, attempts, alert, recipient } of await deliveriesDue(db, now)) {
    const where = { alertId, recipientId };
    const wait = RETRY_MINUTES[attempts];
    // The attempt is claimed before it is made: no other process makes it too, and a crash counts as a failure.
    const claim = { attempts: attempts + 1, nextAttemptAt: wait ? new Date(now.getTime() + wait * 60_000) : null };
    const { count } = await db.write((tx) =>
      tx.alertDelivery.updateMany({ where: { ...where, attempts }, data: claim }),
    );
    if (count === 0) continue;
    const { kind, title, body, path, link, site } = alert;
    const message = { id: String(alertId), site: site.host, kind, title, body, path: path ?? undefined };
    const data = await send(env, recipient, message, link).then(
      () => ({ deliveredAt: new Date(), nextAttemptAt: null, problem: null }),
      (error: unknown) => ({ problem: messageOf(error) }),
    );
    await db.write((tx) => tx.alertDelivery.updateMany({ where, data }));
  }
}
