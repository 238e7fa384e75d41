export interface Paging {
  page: number;
  pageSize: number;
  pageCount: number;
  total: number;
  offset: number;
}

export function paging(page: number, pageSize: number, total: number): Paging {
  const pageCount = Math.max(1, Math.ceil(total / pageSize));
  return { page, pageSize, pageCount, total, offset: (page - 1) * pageSize };
}

/** The page numbers to link to: both ends and the current page's neighbours, with null for a gap. */
export function pageWindow({ page, pageCount }: Paging): (number | null)[] {
  const near = [1, page - 1, page, page + 1, pageCount].filter((shown) => shown >= 1 && shown <= pageCount);
  const pages = [...new Set(near)].sort((a, b) => a - b);
  return pages.flatMap((shown, index) => {
    const skipped = shown - (pages[index - 1] ?? 0) - 1;
    if (skipped === 0) return [shown];
    return [skipped === 1 ? shown - 1 : null, shown];
  });
}
