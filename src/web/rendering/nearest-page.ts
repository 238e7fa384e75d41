import type { Request } from 'express';
import { type Paging, paging } from '../../platform/paging.js';
import { pageNumber } from '../forms/request.js';

/** The page asked for, or the last one when the list has since grown shorter. */
export function nearestPage(req: Request, pageSize: number, total: number): Paging {
  const { pageCount } = paging(1, pageSize, total);
  return paging(Math.min(pageNumber(req), pageCount), pageSize, total);
}
