import { UserError } from "~/base/errors";
import type { DropReason } from "./metrics";

const STATUSES = {
  invalid: 400,
  wrong_origin: 403,
  too_large: 413,
  path_too_long: 413,
  client_rate: 429,
  site_rate: 429,
  buffer_full: 429,
  database_unavailable: 503,
} satisfies Partial<Record<DropReason, number>>;

/** A request that is turned away, with the reason that it is counted under. */
export class Refusal extends UserError {
  constructor(
    readonly reason: keyof typeof STATUSES,
    message: string,
    readonly retryAfterSeconds?: number,
  ) {
    const status = STATUSES[reason];
    super(status === 429 ? "rate_limited" : status === 400 ? "invalid_input" : reason, message, status);
  }
}
