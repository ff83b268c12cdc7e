import { Form } from "@remix-run/react";
import type { webhookOf } from "~/steps/publish/webhook.server";
import { TextField } from "../fields";
import { Card } from "../sections";
import { When } from "../time";

type Hook = NonNullable<Awaited<ReturnType<typeof webhookOf>>>;

function LastCall({ hook: { version, deliveredAt, nextAttemptAt, problem } }: { hook: Hook }) {
  if (version === null) return <span className="muted">It is called at the next publish.</span>;
  if (deliveredAt)
    return (
      <span className="muted">
        It took version {version} <When at={deliveredAt} />.
      </span>
    );
  if (!problem) return <span className="muted">It is being called for version {version}.</span>;
  return (
    <span>
      Version {version} failed: {problem} {nextAttemptAt ? "It is tried again." : "It was given up."}
    </span>
  );
}

export function WebhookCard({ hook }: { hook: Hook | null }) {
  return (
    <Card title="Webhook" about="Each new version is posted to this address, to start a build or purge a cache.">
      {hook ? (
        <Form method="post" className="stack">
          <p>
            <code>{hook.url}</code> <LastCall hook={hook} />
          </p>
          <div className="row bottom">
            <TextField
              label="Signing secret, for a Standard Webhooks library"
              className="path"
              value={hook.secret}
              readOnly
              grows
            />
            <button name="removeWebhook" value="yes">
              Remove the webhook
            </button>
          </div>
        </Form>
      ) : (
        <Form method="post" className="row bottom">
          <TextField
            label="Webhook address"
            name="webhook"
            type="url"
            placeholder="https://ci.example.com/hooks/build"
            required
            grows
          />
          <button>Add the webhook</button>
        </Form>
      )}
    </Card>
  );
}
