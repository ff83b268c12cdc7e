import { type ReactNode, useId } from "react";

interface Props {
  title: ReactNode;
  about?: ReactNode;
  /** Controls at the right of the title. */
  tools?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, about, tools }: Props) {
  return (
    <header className="row spread">
      <div className="grow">
        <h1>{title}</h1>
        {about && <p className="muted">{about}</p>}
      </div>
      {tools && <div className="row">{tools}</div>}
    </header>
  );
}

export function Card({ title, about, tools, children }: Props) {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row spread">
        <div className="grow">
          <h2 id={id}>{title}</h2>
          {about && <p className="muted small">{about}</p>}
        </div>
        {tools}
      </div>
      {children}
    </section>
  );
}

export function Empty({ title, about, children }: Props) {
  return (
    <section className="card empty">
      <h2>{title}</h2>
      <p>{about}</p>
      {children}
    </section>
  );
}

export function Table({
  columns,
  children,
}: {
  columns: (string | { number: string } | { unseen: string })[];
  children: ReactNode;
}) {
  return (
    <table>
      <thead>
        <tr>
          {columns.map((column, i) => {
            if (typeof column === "string") return <th key={i}>{column}</th>;
            if ("number" in column)
              return (
                <th key={i} className="number">
                  {column.number}
                </th>
              );
            return (
              <th key={i}>
                <span className="unseen">{column.unseen}</span>
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
