import { useFetcher } from "@remix-run/react";
import { type KeyboardEvent, useEffect, useId, useState } from "react";
import { percent } from "~/base/words";
import type { Suggestion } from "~/engine/suggest/types";
import { locationOf } from "~/engine/suggest/verdict";
import { Marked } from "../paths";
import { useSite } from "../site-context";

const PAUSE_MS = 120;

interface Props {
  path: string;
  /** How many paths the target is for. */
  pathCount: number;
  suggestions: Suggestion[];
  onPick: (target: string) => void;
  onClose: () => void;
}

/** Offers the suggestions, then the live pages that match what is typed. Any other path or URL can be typed too. */
export function TargetPicker({ path, pathCount, suggestions, onPick, onClose }: Props) {
  const { base } = useSite();
  const { load, data } = useFetcher<{ q: string; pages: { path: string; title?: string }[] }>();
  const [typed, setTyped] = useState("");
  const [active, setActive] = useState(-1);
  const id = useId();
  const text = typed.trim();

  useEffect(() => {
    const timer = setTimeout(() => text && load(`${base}/page-search?q=${encodeURIComponent(text)}`), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [base, load, text]);

  const found = data?.q === text ? data.pages : undefined;
  const options = text
    ? (found ?? []).map((page) => ({ target: page.path, note: page.title }))
    : suggestions.map((one) => ({
        target: locationOf(one),
        note: [one.title, percent(one.score)].filter(Boolean).join(" · "),
      }));
  const chosen = options[active]?.target ?? text;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") onClose();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    setActive(Math.max(-1, Math.min(options.length - 1, active + step)));
  }

  return (
    <form
      className="picker stack tight"
      onSubmit={(event) => {
        event.preventDefault();
        if (chosen) onPick(chosen);
      }}
    >
      {pathCount > 1 && <p className="small">All {pathCount} paths will go to this one target.</p>}
      <div className="row">
        <input
          className="path grow"
          autoFocus
          role="combobox"
          aria-label="Target"
          placeholder="Search paths, titles and text, or type a path or URL"
          aria-expanded={options.length > 0}
          aria-controls={id}
          aria-activedescendant={active >= 0 ? `${id}${active}` : undefined}
          autoCapitalize="none"
          spellCheck={false}
          value={typed}
          onKeyDown={onKeyDown}
          onChange={(event) => {
            setTyped(event.target.value);
            setActive(-1);
          }}
        />
        <button className="primary" disabled={!chosen}>
          Redirect
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </div>
      <ul id={id} role="listbox" aria-label="Pages" hidden={options.length === 0}>
        {options.map(({ target, note }, i) => (
          <li key={target} id={`${id}${i}`} role="option" aria-selected={i === active} onClick={() => onPick(target)}>
            <Marked path={path} target={target} side="target" />
            <span className="muted small">{note}</span>
          </li>
        ))}
      </ul>
      {found?.length === 0 && (
        <p className="muted small">No known live page matches. You can still redirect to what you typed.</p>
      )}
    </form>
  );
}
