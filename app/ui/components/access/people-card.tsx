import { Form } from "@remix-run/react";
import type { listPeople } from "~/steps/access/members.server";
import type { Role } from "~/steps/access/roles";
import { Options, SelectField, TextField } from "../fields";
import { Card } from "../sections";
import { RowForm } from "./row-form";

const ROLE_NAMES: Record<Role, string> = { viewer: "Viewer", editor: "Editor", admin: "Admin" };

export function PeopleCard({ members, invitations }: Awaited<ReturnType<typeof listPeople>>) {
  return (
    <Card
      title="People"
      about="Viewers look. Editors also approve, tune and publish. Admins also manage settings, alerts and access."
    >
      <Form method="post" className="row bottom">
        <TextField label="Email" name="email" type="email" required grows />
        <SelectField label="Role" name="role" options={ROLE_NAMES} defaultValue="editor" />
        <button name="intent" value="invite">
          Invite
        </button>
      </Form>
      <ul className="lines">
        {members.map(({ id, email, role, isOwner }) => (
          <li key={id} className="row spread">
            <span className="grow">{email}</span>
            {isOwner ? (
              <span className="badge">owner</span>
            ) : (
              <RowForm id={id}>
                <select name="role" aria-label={`Role of ${email}`} defaultValue={role}>
                  <Options options={ROLE_NAMES} />
                </select>
                <button name="intent" value="set-role">
                  Set the role
                </button>
                <button name="intent" value="remove-member" className="plain">
                  Remove
                </button>
              </RowForm>
            )}
          </li>
        ))}
        {invitations.map(({ id, email, role }) => (
          <li key={`invited ${id}`} className="row spread">
            <span className="grow">
              {email} <span className="badge warn">invited as {role}</span>
            </span>
            <RowForm id={id}>
              <button name="intent" value="cancel-invitation" className="plain">
                Cancel
              </button>
            </RowForm>
          </li>
        ))}
      </ul>
    </Card>
  );
}
