/** A failure that the user can act on. Its message is shown as it is, in the terminal, the API and the dashboard. */
export class UserError extends Error {
  override readonly name = "UserError";

  constructor(
    readonly code: string,
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

/** By name, because the dashboard and the server are separate bundles with a copy of the class each. */
export const isUserError = (error: unknown): error is UserError => error instanceof Error && error.name === "UserError";

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
