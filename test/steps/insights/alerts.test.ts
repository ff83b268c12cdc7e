import { once } from "node:events";
import { json, text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { DAY_MS } from "~/base/days";
import { deliverAlerts } from "~/steps/insights/alerts/deliver.server";
import { raiseAlerts } from "~/steps/insights/alerts/raise.server";
import { addRecipient, listAlerts, sendTest } from "~/steps/insights/alerts/recipients.server";
import { send } from "~/steps/insights/alerts/send.server";
import { markPage } from "~/steps/pages/mark.server";
import { addRule } from "~/steps/rules/edit.server";
import { setUpSite } from "../../support/traffic";
import { serveRoutes } from "../../support/web";

/** A week of quiet traffic and a busy page, then a bad day. */
const badWeek = (end: number) => [
  ...[7, 6, 5, 4, 3, 2].map((days) => ({ path: "/usual", times: 5, at: end - days * DAY_MS })),
  { path: "/checkout", status: 200, times: 80, at: end - 2 * DAY_MS },
  { path: "/checkout", times: 30, at: end },
  { path: "/viral", times: 40, at: end },
];

async function setUpAlerts(variables = { PATHMEND_ALLOW_PRIVATE: "127.0.0.1" }) {
  const made = await setUpSite({ variables });
  const hook = { status: 200, received: [] };
  const web = await serveRoutes({
    "/hook/secret": async (request, response) => (
      hook.received.push(await json(request)),
      response.writeHead(hook.status).end()
    ),
  });
  const raise = async (now?: Date) => {
    await raiseAlerts(made.db, await made.fresh(), now);
    return (await made.db.read.alert.findMany({ orderBy: { id: "asc" } })).map(({ kind }) => kind);
  };
  return { ...made, hook, raise, address: `${web.url}/hook/secret` };
}

test("a spike, a busy page that fails and a newly popular miss are each raised once", async () => {
  const { addTraffic, raise } = await setUpAlerts();
  await addTraffic(badWeek(Date.now()));
  expect(await raise()).toEqual(["spike", "page-down", "new-miss"]);
  await addTraffic({ path: "/viral", times: 40 });
  expect(await raise()).toHaveLength(3);
});

test("a dead target is raised once, and goes with its path and link to a webhook that has a name", async () => {
  const { db, env, site, hook, address, editing, addPages, raise } = await setUpAlerts();
  await addRecipient(db, site.id, "webhook", address, "Ops");
  await addRecipient(db, site.id, "webhook", address, "#web-team");
  await addPages(["/new"]);
  await addRule(await editing(), { source: "/old", target: "/new" });
  expect(await raise()).toEqual([]);
  await markPage(await editing(), "/new", false);
  await raise();
  expect(await raise()).toEqual(["dead-target"]);

  await deliverAlerts(db, { ...env, PATHMEND_URL: "https://mend.example/tools" });
  const { id } = await db.read.miss.findFirst({ where: { path: "/new" } });
  expect(hook.received).toMatchObject([
    {
      body: expect.stringContaining("/old"),
      path: "/new",
      url: `https://mend.example/tools/sites/example.com/queue/${id}`,
    },
  ]);
  expect(await listAlerts(db.read, site.id)).toMatchObject({
    recipients: [{ label: expect.stringMatching(/^#web-team \(http/) }],
    alerts: [{ path: "/new", link: `queue/${id}` }],
  });
});

test("an old log raises none, nor does a site's first night, nor traffic that is usual for it", async () => {
  for (const traffic of [
    badWeek(Date.now() - 3 * DAY_MS),
    [{ path: "/viral", times: 400 }],
    [6, 5, 4, 3, 2, 1, 0].map((days) => ({ path: "/busy", times: 100, at: Date.now() - days * DAY_MS })),
  ]) {
    const { addTraffic, raise } = await setUpAlerts();
    await addTraffic(traffic);
    expect(await raise()).toEqual([]);
  }
});

test("the digest comes once a week, with that week's figures", async () => {
  const { db, addTraffic, raise } = await setUpAlerts();
  await addTraffic({ path: "/lost", times: 3 });
  const nextWeek = new Date(Date.now() + 7 * DAY_MS);
  await raise(nextWeek);
  expect(await raise(nextWeek)).toEqual(["digest"]);
  expect((await db.read.alert.findFirst()).body).toMatch(/^3 visits lost[^]*3 hits: \/lost/);
});

test("a failed delivery is retried later, and a delivered one is not sent again", async () => {
  const { db, env, site, hook, address, addTraffic, raise } = await setUpAlerts();
  await addRecipient(db, site.id, "webhook", address);
  await addTraffic(badWeek(Date.now()));
  await raise();
  const deliver = (minutes) =>
    Promise.all([1, 2].map(() => deliverAlerts(db, env, new Date(Date.now() + minutes * 60_000))));
  hook.status = 500;
  await deliver(0);
  await deliver(0.5);
  expect(hook.received).toHaveLength(3);
  const listed = await listAlerts(db.read, site.id);
  expect(listed.alerts[0].deliveries).toMatchObject([
    { state: "waiting", problem: expect.stringContaining("answered 500") },
  ]);
  expect(JSON.stringify(listed)).not.toContain("secret");
  hook.status = 200;
  await deliver(2);
  await deliver(1000);
  expect(hook.received.map(({ id }) => id).sort()).toEqual(["1", "1", "2", "2", "3", "3"]);
});

test("two servers on one database raise and send each alert once", async () => {
  const { db, site, pathmend, hook, address, addTraffic } = await setUpAlerts();
  await addRecipient(db, site.id, "webhook", address);
  await addTraffic(badWeek(Date.now()));
  await Promise.all([pathmend.serve(), pathmend.serve()]);
  await expect
    .poll(() => db.read.alertDelivery.count({ where: { deliveredAt: { not: null } } }), { timeout: 60_000 })
    .toBe(3);
  expect(hook.received.map(({ kind }) => kind).sort()).toEqual(["new-miss", "page-down", "spike"]);
});

test("a stranger's path cannot mention a Slack channel, and a private webhook needs allowing", async () => {
  const { env, hook, address } = await setUpAlerts();
  const message = { id: "1", site: "example.com", kind: "spike", title: "T", body: "/<!channel>&" };
  await send(env, { kind: "slack", address }, message);
  expect(hook.received[0].text).toBe("example.com: T\n/&lt;!channel&gt;&amp;");
  await expect(
    send({ ...env, PATHMEND_ALLOW_PRIVATE: [] }, { kind: "webhook", address }, message),
  ).rejects.toMatchObject({ code: "private_address" });
});

test("the test button sends mail through an SMTP server, or says what is missing", async () => {
  const mails = [];
  const onData = async (stream, session, done) => (
    mails.push({ to: session.envelope.rcptTo[0].address, text: await text(stream) }),
    done()
  );
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    onData,
  });
  await once(smtp.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => smtp.close());
  const { db, env, site } = await setUpAlerts({ PATHMEND_SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}` });
  await expect(addRecipient(db, site.id, "email", "a@example.com\nBcc: b@example.com")).rejects.toMatchObject({
    code: "invalid_email",
  });
  await addRecipient(db, site.id, "email", "ann@example.com");
  await sendTest(db, env, site, 1);
  expect(mails).toEqual([
    { to: "ann@example.com", text: expect.stringContaining("Subject: example.com: A test alert") },
  ]);
  await expect(sendTest(db, { ...env, PATHMEND_SMTP_URL: undefined }, site, 1)).rejects.toThrow(/PATHMEND_SMTP_URL/);
});
