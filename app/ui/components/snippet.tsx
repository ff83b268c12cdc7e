import { useRef, useState } from "react";

export function Snippet({ code, name }: { code: string; name: string }) {
  const text = useRef<HTMLPreElement>(null);
  const [label, setLabel] = useState("Copy");

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(code);
      setLabel("Copied");
    } catch {
      // There is no clipboard on plain http.
      if (text.current) getSelection()?.selectAllChildren(text.current);
      setLabel("Selected");
    }
  }

  return (
    <div className="snippet actions">
      <pre ref={text}>{code}</pre>
      <button type="button" onClick={() => void copy()} onBlur={() => setLabel("Copy")}>
        {label}
        <span className="unseen"> {name}</span>
      </button>
    </div>
  );
}
