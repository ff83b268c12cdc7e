export interface Failure {
  code: string;
  message: string;
}

/** What every dashboard action answers. */
export interface Outcome<Result = { summary: string; undoId?: number }> {
  done?: Result;
  error?: Failure;
}

export interface Changed {
  summary: string;
  undoId?: number;
  /** A page that was loaded at this revision of the site, or a later one, shows the change. */
  revision: number;
}
