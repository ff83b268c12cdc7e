import { counted } from "~/base/words";
import type { ChangeRequest } from "../requests/change-request";
import type { Changed, Failure } from "../requests/outcome";
import type { ChangeOptions } from "./site-context";

const REFUSALS_SHOWN = 3;

export type Refusal = Failure & { request: ChangeRequest; options: ChangeOptions };

interface Props {
  waiting: number;
  done: Changed | undefined;
  refusals: Refusal[];
  onUndo: () => void;
  onInsist: (refusal: Refusal) => void;
  onDismiss: (refusal?: Refusal) => void;
}

function cameBack([first, ...others]: string[] = []): string {
  if (!first) return "";
  return others.length > 0
    ? `${first} and ${others.length} more are back in the queue. `
    : `${first} is back in the queue. `;
}

export function Toast({ waiting, done, refusals, onUndo, onInsist, onDismiss }: Props) {
  const dismiss = (refusal?: Refusal) => (
    <button className="plain" aria-label="Dismiss" onClick={() => onDismiss(refusal)}>
      ✕
    </button>
  );
  return (
    <div className="toast stack tight" role="status">
      {refusals.length > REFUSALS_SHOWN && (
        <p className="notice bad">
          {counted(refusals.length, "decision was", "decisions were")} not saved. The latest:
        </p>
      )}
      {refusals.slice(-REFUSALS_SHOWN).map((refusal, place) => (
        <div key={place} className={`notice ${refusal.code === "source_is_live" ? "warn" : "bad"}`}>
          <span>{cameBack(refusal.options.decides) + refusal.message}</span>
          <span className="actions">
            {refusal.code === "source_is_live" && <button onClick={() => onInsist(refusal)}>Do it anyway</button>}
            {dismiss(refusal)}
          </span>
        </div>
      ))}
      {waiting > 1 && <p className="notice">Saving {counted(waiting, "change")}…</p>}
      {done && (
        <div className="notice">
          <span>{done.summary}.</span>
          <span className="actions">
            {done.undoId && <button onClick={onUndo}>Undo</button>}
            {dismiss()}
          </span>
        </div>
      )}
    </div>
  );
}
