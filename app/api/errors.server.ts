import type { ErrorRequestHandler } from "express";
import type { Logger } from "pino";
import { UserError } from "~/runtime/errors";
import { explain } from "~/runtime/explain";

export const answerErrors =
  (log: Logger): ErrorRequestHandler =>
  (error: unknown, request, response, next) => {
    const { status, code, message } =
      explain(error) ?? new UserError("internal", "Pathmend failed. Its log says why.", 500);
    if (status >= 500) log.error({ err: error, method: request.method }, "request failed");
    if (response.headersSent) return next(error);
    if (status === 503) response.set("Retry-After", "5");
    if (status === 401) response.set("WWW-Authenticate", "Bearer");
    response.status(status).json({ error: { code, message } });
  };
