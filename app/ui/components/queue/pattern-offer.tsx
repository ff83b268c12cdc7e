import { counted } from "~/base/words";
import type { ClusterSummary } from "~/steps/queue/describe.server";
import { ChangeButton } from "../change-button";
import { Arrow } from "../paths";

function Effect({ text, count, lines }: { text: string; count: number; lines: string[] }) {
  return (
    count > 0 && (
      <details className="small">
        <summary>{text}</summary>
        <ul>
          {lines.map((line) => (
            <li key={line}>
              <code>{line}</code>
            </li>
          ))}
          {count > lines.length && <li className="muted">and {count - lines.length} more</li>}
        </ul>
      </details>
    )
  );
}

const pair = ({ path, target }: { path: string; target: string }): string => `${path} → ${target}`;

export function PatternOffer({
  pattern: { source, target, mends, strays, hides },
}: {
  pattern: NonNullable<ClusterSummary["pattern"]>;
}) {
  const isSafe = strays.count + hides.count === 0;
  return (
    <div className="notice">
      <div className="grow">
        <p>
          <strong>One rule for all of these:</strong> <code>{source}</code> <Arrow />
          <code>{target}</code>
        </p>
        <Effect text={`Mends ${counted(mends.count, "path")}`} count={mends.count} lines={mends.examples.map(pair)} />
        <Effect
          text={`Would send ${counted(strays.count, "path")} to a page that does not exist`}
          count={strays.count}
          lines={strays.examples.map(pair)}
        />
        <Effect text={`Would hide ${counted(hides.count, "live page")}`} count={hides.count} lines={hides.examples} />
        {isSafe && <p className="small">It hides no live page, and sends no known miss astray.</p>}
      </div>
      <ChangeButton className={isSafe ? "primary" : ""} request={{ intent: "add-rule", rule: { source, target } }}>
        Approve the pattern
      </ChangeButton>
    </div>
  );
}
