const WITHOUT_SCHEME = /^(?:[a-z\d-]+\.)+(?!(?:php|html?|aspx?|jsp|cgi|js)\/)[a-z]{2,}\/\S*$/;

export const looksLikePath = (cell: string): boolean => /^(\/|https?:\/\/)/i.test(cell);

/** The path or URL in a cell. Analytics tools leave out the scheme. */
export const addressIn = (cell: string): string | undefined =>
  looksLikePath(cell) ? cell : cell.length < 4096 && WITHOUT_SCHEME.test(cell) ? `https://${cell}` : undefined;
