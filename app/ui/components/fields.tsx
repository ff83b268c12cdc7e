import { type ComponentProps, type FormEvent, type ReactNode, useId } from "react";
import type { Outcome } from "../requests/outcome";

interface Labelled {
  label: string;
  hint?: ReactNode;
  /** Takes the room that is left in a row. */
  grows?: boolean;
}

function Field({
  label,
  hint,
  grows,
  control,
}: Labelled & { control: (ids: { id: string; "aria-describedby"?: string }) => ReactNode }) {
  const id = useId();
  return (
    <div className={`field ${grows ? "grow" : ""}`}>
      <label htmlFor={id}>{label}</label>
      {control({ id, "aria-describedby": hint ? `${id}hint` : undefined })}
      {hint && (
        <p id={`${id}hint`} className="muted small">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ label, hint, grows, ...input }: Labelled & ComponentProps<"input">) {
  return <Field {...{ label, hint, grows }} control={(ids) => <input {...ids} {...input} />} />;
}

export function PathField(props: Labelled & ComponentProps<"input">) {
  return <TextField className="path" grows spellCheck={false} autoCapitalize="none" autoComplete="off" {...props} />;
}

export function Options({ options }: { options: Record<string, string> }) {
  return Object.entries(options).map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));
}

export function SelectField({
  label,
  hint,
  grows,
  options,
  ...select
}: Labelled & ComponentProps<"select"> & { options: Record<string, string> }) {
  return (
    <Field
      {...{ label, hint, grows }}
      control={(ids) => (
        <select {...ids} {...select}>
          <Options options={options} />
        </select>
      )}
    />
  );
}

export function CheckField({ label, hint, ...input }: Omit<Labelled, "grows"> & ComponentProps<"input">) {
  return (
    <div>
      <label className="check">
        <input type="checkbox" {...input} /> {label}
      </label>
      {hint && <p className="muted small">{hint}</p>}
    </div>
  );
}

/** Says how a form's action went. */
export function OutcomeNotice({ outcome }: { outcome?: Outcome<{ summary?: string }> }) {
  if (outcome?.error)
    return (
      <p className="notice bad" role="alert">
        {outcome.error.message}
      </p>
    );
  return outcome?.done?.summary ? (
    <p className="notice good" role="status">
      {outcome.done.summary}
    </p>
  ) : null;
}

/** Stops a form from being sent, and reads its fields by name. */
export function fieldsOf(event: FormEvent<HTMLFormElement>): (name: string) => string {
  event.preventDefault();
  const data = new FormData(event.currentTarget);
  return (name) => String(data.get(name) ?? "").trim();
}
