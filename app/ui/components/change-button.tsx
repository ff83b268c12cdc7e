import type { ComponentProps } from "react";
import type { ChangeRequest } from "../requests/change-request";
import { useSite } from "./site-context";

/** A button that makes one change. Viewers do not see it. */
export function ChangeButton({
  request,
  onDone,
  disabled,
  ...button
}: { request: ChangeRequest; onDone?: () => void } & ComponentProps<"button">) {
  const { change, canEdit, isChanging } = useSite();
  return (
    canEdit && (
      <button type="button" disabled={disabled || isChanging} onClick={() => change(request, { onDone })} {...button} />
    )
  );
}
