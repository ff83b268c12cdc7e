import { Form } from "@remix-run/react";
import type { ReactNode } from "react";

/** The controls of one row, which send the row's id. */
export function RowForm({ id, children }: { id: number; children: ReactNode }) {
  return (
    <Form method="post" className="actions">
      <input type="hidden" name="id" value={id} />
      {children}
    </Form>
  );
}
