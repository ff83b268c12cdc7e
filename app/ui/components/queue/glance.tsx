import type { Suggestion } from "~/engine/suggest/types";
import type { CardMiss } from "~/steps/queue/cards.server";
import { sharedPieces } from "./shared-words";

interface Content {
  title?: string;
  text?: string;
}

function Shared({ text = "", other = "" }: { text?: string; other?: string }) {
  return sharedPieces(text, other).map(({ text, isShared }, i) =>
    isShared ? (
      <mark key={i} className="shared">
        {text}
      </mark>
    ) : (
      text
    ),
  );
}

function Side({ name, page: { title, text }, other }: { name: string; page: Content; other: Content }) {
  return (
    (title ?? text) && (
      <div role="group" aria-label={name}>
        <p>
          <span className="muted">{name} </span>
          <bdi>
            <strong>
              <Shared text={title} other={other.title} />
            </strong>
          </bdi>
        </p>
        <p dir="auto">
          <Shared text={text} other={other.text} />
        </p>
      </div>
    )
  );
}

/** The former page beside the suggested one, with what they share marked. */
export function Glance({ miss, best, hasText }: { miss: CardMiss; best: Suggestion | undefined; hasText: boolean }) {
  const former = { title: miss.formerTitle, text: hasText ? miss.formerText : undefined };
  const suggested = { title: best?.title, text: best && hasText ? miss.suggestedText : undefined };
  return (
    <div className="glance small">
      <Side name="Former page" page={former} other={suggested} />
      <Side name="Suggested page" page={suggested} other={former} />
    </div>
  );
}
