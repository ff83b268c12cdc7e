export interface ErrorLog {
  failed(error: unknown): void;
  recovered(): void;
}

/** Hands errors to the site's handler. With none, it warns once for each cause, so an outage does not fill the log. */
export function createErrorLog(onError: ((error: Error) => void) | undefined): ErrorLog {
  let lastMessage: string | undefined;
  return {
    failed(thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      try {
        if (onError) onError(error);
        else if (error.message !== lastMessage) console.warn(`pathmend: ${error.message}`);
      } catch {
        // A handler that throws must not end the polling, or the site.
      }
      lastMessage = error.message;
    },
    recovered() {
      lastMessage = undefined;
    },
  };
}
