import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { batchMap } from 'more-rxjs';
import { map, type OperatorFunction, pipe, retry, scan } from 'rxjs';
import type { Row } from './ordering';

export interface Saved {
  total: number;
  /** Of the latest batches, oldest first. */
  sizes: number[];
}

export const NOTHING_SAVED: Saved = { total: 0, sizes: [] };

/** Saves rows, one request at a time. What comes during a request goes in the next. Call it in an injection context. */
export function saving(): OperatorFunction<Row, Saved> {
  const http = inject(HttpClient);
  const save = (rows: Row[]) =>
    http.post('/api/save', rows).pipe(
      retry({ delay: 1000 }),
      map(() => rows.length),
    );
  return pipe(
    batchMap(1000, save, { maxWait: 0 }),
    scan(
      ({ total, sizes }, size) => ({ total: total + size, sizes: [...sizes, size].slice(-40) }),
      NOTHING_SAVED,
    ),
  );
}
