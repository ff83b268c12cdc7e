import { UserError } from "~/runtime/errors";

/** For files that are read whole. A sitemap may be 50 MB; logs are streamed and have their own limits. */
export const MAX_FILE_BYTES = 100 * 2 ** 20;
export const MAX_TABLE_ROWS = 1_000_000;
export const MAX_ROW_LENGTH = 256 * 1024;

export const fileTooLarge = (): UserError =>
  new UserError("too_large", `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB when unpacked. Split it.`, 413);
