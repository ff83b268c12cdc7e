export interface Paging {
  page: number;
  pages: number;
  start: number;
  end: number;
}

export const queryOf = (request: Request): Record<string, string | undefined> =>
  Object.fromEntries(new URL(request.url).searchParams);

/** A page past the end is the last page, as happens when an editor clears it. */
export function pagingOf(request: Request, total: number, size: number): Paging {
  const pages = Math.max(1, Math.ceil(total / size));
  const page = Math.min(pages, Math.max(1, Math.floor(Number(queryOf(request).page)) || 1));
  return { page, pages, start: (page - 1) * size, end: page * size };
}

export function pageOf<T>(request: Request, items: T[], size: number): { items: T[]; paging: Paging } {
  const paging = pagingOf(request, items.length, size);
  return { items: items.slice(paging.start, paging.end), paging };
}

/** A row's id from a URL or form, or 0, which no row has. */
export const idOf = (text: string | undefined): number => (/^\d{1,9}$/.test(text ?? "") ? Number(text) : 0);
