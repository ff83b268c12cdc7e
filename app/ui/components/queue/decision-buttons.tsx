import { useState } from "react";
import { formatNumber } from "~/base/words";
import type { CardMiss } from "~/steps/queue/cards.server";
import { useKeys } from "../use-keys";
import { TargetPicker } from "./target-picker";
import type { Decisions } from "./use-decisions";

interface Props {
  decisions: Decisions;
  /** The miss whose suggestions the picker starts with. */
  lead: CardMiss | undefined;
  hasKeys: boolean;
  /** Takes the place of approving as the first choice. */
  preferred?: () => void;
  /** Follows the number on the button. */
  approves?: string;
  onPickerClosed?: () => void;
}

export function DecisionButtons({ decisions, lead, hasKeys, preferred, approves = "", onPickerClosed }: Props) {
  const { approve, reject, redirectTo, markGone, ignore, stopIgnoring, count, fixCount, isConfident } = decisions;
  const [isPicking, setPicking] = useState(false);
  const pick = redirectTo && (() => setPicking(true));
  useKeys(hasKeys ? { a: preferred ?? approve ?? pick, e: pick, r: reject, g: markGone, i: ignore } : {});

  if (isPicking && redirectTo) {
    const close = (): void => {
      setPicking(false);
      onPickerClosed?.();
    };
    return (
      <TargetPicker
        pathCount={count}
        path={lead?.path ?? ""}
        suggestions={lead?.suggestions ?? []}
        onPick={redirectTo}
        onClose={close}
      />
    );
  }
  const button = (label: string, action: (() => void) | undefined, className = "plain") =>
    action && (
      <button className={className} onClick={action}>
        {label}
      </button>
    );
  return (
    <div className="actions">
      {button(
        fixCount > 1 || approves ? `Approve ${formatNumber(fixCount)}${approves}` : "Approve",
        approve,
        isConfident && !preferred ? "primary" : "",
      )}
      {button(
        count > 1 ? "Send to one page" : approve ? "Other target" : "Choose a target",
        pick,
        approve ? "plain" : "",
      )}
      {button("Wrong page", reject)}
      {button("Gone (410)", markGone)}
      {button("Ignore", ignore)}
      {button("Stop ignoring", stopIgnoring, "")}
    </div>
  );
}
