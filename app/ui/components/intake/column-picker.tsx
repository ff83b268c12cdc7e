import type { FormEvent } from "react";
import { fieldsOf, SelectField } from "../fields";
import type { Resend } from "./send-file";

const ROLES = {
  rules: { required: { source: "Source column", target: "Target column" }, optional: { status: "Status column" } },
  log: {
    required: { url: "Missing URL" },
    optional: { hits: "Hits", status: "Status", date: "Date", referrer: "Linked from" },
  },
};

const placesIn = (sample: string[][]): number[] => [...Array(Math.max(0, ...sample.map((row) => row.length))).keys()];

export function FirstRows({ sample }: { sample: string[][] }) {
  const places = placesIn(sample);
  return (
    <div className="first-rows" role="group" aria-label="The file's first rows" tabIndex={0}>
      <table>
        {places.length > 1 && (
          <thead>
            <tr>
              {places.map((place) => (
                <th key={place}>Column {place + 1}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {sample.map((row, i) => (
            <tr key={i}>
              {places.map((place) => (
                <td key={place}>
                  <code>{row[place]}</code>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function ColumnPicker({
  kind,
  sample,
  resend,
}: {
  kind: keyof typeof ROLES;
  sample: string[][];
  resend: Resend;
}) {
  const { required, optional } = ROLES[kind];
  const roles = Object.entries({ ...required, ...optional });
  const columns = Object.fromEntries(
    placesIn(sample).map((place) => [place + 1, `${place + 1}: ${sample[0]?.[place]?.slice(0, 24) ?? ""}`]),
  );

  function pick(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    resend({ as: kind, ...Object.fromEntries(roles.map(([name]) => [name, field(name)])) });
  }

  return (
    <>
      <FirstRows sample={sample} />
      <form className="row bottom" onSubmit={pick}>
        {roles.map(([name, label]) => (
          <SelectField
            key={name}
            {...{ name, label }}
            required={name in required}
            defaultValue=""
            options={{ ...columns, "": name in required ? "Choose…" : "None" }}
          />
        ))}
        <button className="primary">{kind === "rules" ? "Preview" : "Import"}</button>
      </form>
    </>
  );
}
