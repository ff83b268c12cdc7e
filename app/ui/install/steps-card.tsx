import { Form, useFetcher } from "@remix-run/react";
import { OutcomeNotice } from "../components/fields";
import { Card } from "../components/sections";
import { useSite } from "../components/site-context";
import { Snippet } from "../components/snippet";
import type { Outcome } from "../requests/outcome";
import type { Stack } from "./stacks";

const PLACEHOLDER = "YOUR_TOKEN";

export function StepsCard({ stack: { id, title, steps } }: { stack: Stack }) {
  const { base, isAdmin } = useSite();
  const creation = useFetcher<Outcome<{ summary: string; token: string }>>();
  const token = creation.data?.done?.token;
  const isPlugin = id === "wordpress";
  const needsToken = isPlugin || steps.some(({ code }) => code?.includes(PLACEHOLDER));
  return (
    <Card title={title}>
      {needsToken && !isAdmin && (
        <p className="notice warn">This needs a token with the scope “resolve”. Ask an admin of this site for one.</p>
      )}
      {isAdmin && isPlugin && (
        <Form method="post" action={`${base}/wordpress-plugin`} reloadDocument>
          <button className="primary">Download pathmend.zip</button>
        </Form>
      )}
      {isAdmin && needsToken && !isPlugin && !token && (
        <creation.Form method="post" className="notice">
          This needs a token in place of {PLACEHOLDER}.
          <button className="primary" name="name" value={title} disabled={creation.state !== "idle"}>
            Create a token and fill it in
          </button>
        </creation.Form>
      )}
      <OutcomeNotice outcome={creation.data} />
      {steps.map(({ text, code }, place) => (
        <div key={text} className="stack tight">
          <p>
            {steps.length > 1 && `${place + 1}. `}
            {text}
          </p>
          {code && <Snippet code={code.replace(PLACEHOLDER, token ?? PLACEHOLDER)} name={`step ${place + 1}`} />}
        </div>
      ))}
    </Card>
  );
}
