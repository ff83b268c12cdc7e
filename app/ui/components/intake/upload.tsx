import { Link, useHref, useRevalidator } from "@remix-run/react";
import { useEffect, useRef, useState } from "react";
import { percent } from "~/base/words";
import type { Outcome } from "~/ui/requests/outcome";
import type { Uploaded } from "~/ui/requests/upload.server";
import type { UploadOptions } from "~/ui/requests/upload-options";
import { ChangeButton } from "../change-button";
import { fieldsOf, OutcomeNotice, PathField, SelectField } from "../fields";
import { useSite } from "../site-context";
import { ColumnPicker, FirstRows } from "./column-picker";
import { RulePreview } from "./rule-preview";
import { type Resend, sendFile } from "./send-file";

const KINDS = { log: "An access log or 404 report", pages: "Live pages", rules: "Redirects" };

function Retry({ resend }: { resend: Resend }) {
  return (
    <details>
      <summary>Say what the file is</summary>
      <form
        className="row bottom"
        onSubmit={(event) => {
          const field = fieldsOf(event);
          resend({ as: field("as") as UploadOptions["as"], logFormat: field("logFormat") });
        }}
      >
        <SelectField label="It holds" name="as" options={KINDS} />
        <PathField label="nginx log_format, if it has its own" name="logFormat" />
        <button>Try again</button>
      </form>
    </details>
  );
}

function Result({ done, resend }: { done: Uploaded; resend: Resend }) {
  const { base } = useSite();
  if (done.step === "preview") return <RulePreview preview={done} resend={resend} />;
  if (done.step === "columns") {
    return (
      <>
        <p className="notice">Which column holds what? Nothing is imported yet.</p>
        <ColumnPicker kind={done.kind} sample={done.sample} resend={resend} />
      </>
    );
  }
  if (done.step === "ask") {
    return (
      <>
        <div className="notice">
          This is a list of URLs. What are they?
          <span className="actions">
            <button onClick={() => resend({ as: "pages" })}>Live pages</button>
            <button onClick={() => resend({ as: "log" })}>Missing pages (404s)</button>
          </span>
        </div>
        <FirstRows sample={done.sample} />
      </>
    );
  }
  return (
    <>
      <p className="notice good" role="status">
        <span className="grow">{done.summary}</span>
        {done.undoId && <ChangeButton request={{ intent: "undo", id: done.undoId }}>Undo</ChangeButton>}
        <Link className="button primary" to={`${base}/${done.next.page}`}>
          {done.next.title}
        </Link>
      </p>
      {done.problems.map((problem) => (
        <p key={problem} className="notice warn small">
          {problem}
        </p>
      ))}
      {done.sample && <ColumnPicker kind="log" sample={done.sample} resend={resend} />}
    </>
  );
}

export function Upload({ file, mayStart, onAnswered }: { file: File; mayStart: boolean; onAnswered: () => void }) {
  const address = useHref(`${useSite().base}/upload`);
  const { revalidate } = useRevalidator();
  const [progress, setProgress] = useState(0);
  const [outcome, setOutcome] = useState<Outcome<Uploaded>>();
  const hasStarted = useRef(false);

  const send: Resend = (options) => {
    setOutcome(undefined);
    setProgress(0);
    void sendFile(address, file, options, setProgress).then((answer) => {
      setOutcome(answer);
      onAnswered();
      revalidate();
    });
  };
  useEffect(() => {
    if (!mayStart || hasStarted.current) return;
    hasStarted.current = true;
    send({});
  });

  return (
    <section className="stack tight" aria-label={file.name}>
      <p>
        <code>{file.name}</code>{" "}
        {!outcome && (
          <span className="muted">{!mayStart ? "waiting" : progress < 1 ? percent(progress) : "reading…"}</span>
        )}
      </p>
      {!outcome && <progress aria-label={`Uploading ${file.name}`} value={progress} />}
      {outcome?.error && (
        <>
          <OutcomeNotice outcome={{ error: outcome.error }} />
          <Retry resend={send} />
        </>
      )}
      {outcome?.done && <Result done={outcome.done} resend={send} />}
    </section>
  );
}
