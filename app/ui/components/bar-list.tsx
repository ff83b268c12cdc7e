import type { ReactNode } from "react";
import { counted } from "~/base/words";

export function BarList({ rows, unit }: { rows: { key: string; label: ReactNode; value: number }[]; unit: string }) {
  const largest = Math.max(...rows.map(({ value }) => value));
  return (
    <ol className="bars">
      {rows.map(({ key, label, value }) => (
        <li key={key}>
          <svg aria-hidden>
            <rect width={`${(100 * value) / largest}%`} height="100%" rx={4} />
          </svg>
          <span>{label}</span>
          <span className="number">{counted(value, unit)}</span>
        </li>
      ))}
    </ol>
  );
}
