import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { batchMap } from 'more-rxjs/batchMap';
import {
  catchError,
  concat,
  defer,
  finalize,
  ignoreElements,
  map,
  type Observable,
  of,
  type OperatorFunction,
  pipe,
  scan,
  tap,
  timeout,
  timer,
} from 'rxjs';
import { describe, isTransient, PATIENCE, waitAfter, warnBeforeLeaving } from '../cookbook/recipes/failures';
import type { Row } from './ordering';

export interface Saved {
  total: number;
  /** Of the latest batches, oldest first. */
  sizes: number[];
  /** The rows of batches that the server would not take. */
  refused: number;
  /** Why the present batch is being tried again. */
  problem: string;
}

export const NOTHING_SAVED: Saved = { total: 0, sizes: [], refused: 0, problem: '' };

type Change = (saved: Saved) => Partial<Saved>;

/** Counts the rows that the server has not answered for, also those of a console that has been closed. */
@Injectable({ providedIn: 'root' })
class Unsaved {
  count = 0;

  constructor() {
    warnBeforeLeaving(() => this.count > 0);
  }
}

/** Saves rows, one request at a time. What comes during a request goes in the next. Call it in an injection context. */
export function saving(): OperatorFunction<Row, Saved> {
  const http = inject(HttpClient);
  const unsaved = inject(Unsaved);

  /** The server skips an event that it has, so a batch may be sent again, and by every tab. */
  function save(rows: Row[], attempt: number): Observable<Change> {
    const stored: Change = ({ total, sizes }) => ({
      total: total + rows.length,
      sizes: [...sizes, rows.length].slice(-40),
    });
    const refused: Change = (saved) => ({ refused: saved.refused + rows.length });
    return http.post('/api/save', rows).pipe(
      timeout(PATIENCE),
      map(() => stored),
      catchError((error) =>
        isTransient(error)
          ? concat(
              of<Change>(() => ({ problem: describe(error) })),
              timer(waitAfter(error, attempt)).pipe(ignoreElements()),
              defer(() => save(rows, attempt + 1)),
            )
          : of(refused),
      ),
    );
  }

  return pipe(
    tap(() => unsaved.count++),
    batchMap(1000, (rows: Row[]) => save(rows, 1).pipe(finalize(() => (unsaved.count -= rows.length))), {
      maxWait: 0,
    }),
    scan((saved, change) => ({ ...saved, problem: '', ...change(saved) }), NOTHING_SAVED),
  );
}
