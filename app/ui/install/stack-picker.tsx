import { Link } from "@remix-run/react";
import { Card } from "../components/sections";
import type { Stack } from "./stacks";

export function StackPicker({ stacks }: { stacks: Pick<Stack, "id" | "title" | "group">[] }) {
  const groups = [...new Set(stacks.map(({ group }) => group))];
  return (
    <Card title="What does your site run on?" about="Pick one. If several fit, the app itself is the simplest.">
      {groups.map((group) => (
        <nav key={group} className="stack tight" aria-label={group}>
          <p className="muted small">{group}</p>
          <div className="row">
            {stacks
              .filter((stack) => stack.group === group)
              .map(({ id, title }) => (
                <Link key={id} className="button" to={`?stack=${id}`}>
                  {title}
                </Link>
              ))}
          </div>
        </nav>
      ))}
    </Card>
  );
}
