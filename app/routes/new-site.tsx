import { type ActionFunctionArgs, type LoaderFunctionArgs, redirect } from "@remix-run/node";
import { Form, Link, useActionData } from "@remix-run/react";
import { z } from "zod";
import { OutcomeNotice, TextField } from "~/components/fields";
import { Solo } from "~/components/solo";
import { attempt, readBody } from "~/dashboard/actions.server";
import { requireOwner } from "~/dashboard/guards.server";
import { titled } from "~/dashboard/title";
import { createSampleSite } from "~/sites/sample/create.server";
import { ensureSite } from "~/sites/sites.server";

export const meta = titled("Add a site");

export async function loader(args: LoaderFunctionArgs) {
  await requireOwner(args);
  return null;
}

const schema = z.union([z.object({ host: z.string() }), z.object({ sample: z.string() })]);

export async function action(args: ActionFunctionArgs) {
  await requireOwner(args);
  const { db, env } = args.context;
  return attempt(async () => {
    const body = await readBody(args.request, schema);
    const site = "host" in body ? await ensureSite(db, body.host) : await createSampleSite(db, env);
    throw redirect(`/sites/${site.host}`);
  });
}

export default function NewSite() {
  return (
    <Solo>
      <Form method="post" className="card stack">
        <h1>Add a site</h1>
        <OutcomeNotice outcome={useActionData<typeof action>()} />
        <TextField
          label="Host"
          name="host"
          placeholder="example.com"
          hint="Its www. form belongs to it too. Other hosts can be added in Settings."
          required
          autoFocus
        />
        <div className="row">
          <button className="primary">Add the site</button>
          <Link className="button plain" to="/">
            Cancel
          </Link>
        </div>
      </Form>
    </Solo>
  );
}
