export const MAX_TABLE_ROWS = 1_000_000;
export const MAX_ROW_LENGTH = 256 * 1024;
