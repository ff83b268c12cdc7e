import { useEffect } from "react";

/** Single-key shortcuts, which rest while the user types in a field. */
export function useKeys(actions: Record<string, (() => void) | undefined>): void {
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const isTyping =
        event.target instanceof Element && event.target.matches("input:not([type=checkbox]), textarea, select");
      const action = actions[event.key];
      // A held key may move through the list, but must not decide one miss after another.
      const isHeld = event.repeat && event.key !== "j" && event.key !== "k";
      if (!action || isTyping || isHeld || event.metaKey || event.ctrlKey || event.altKey) return;
      event.preventDefault();
      action();
    }
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  });
}
