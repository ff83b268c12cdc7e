export interface Failure {
  code: string;
  message: string;
}

/** What every dashboard action answers. */
export interface Outcome<Result = { summary: string; undoId?: number }> {
  done?: Result;
  error?: Failure;
}
