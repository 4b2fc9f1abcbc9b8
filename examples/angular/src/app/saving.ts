import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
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
  scan,
  Subject,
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

const NOTHING_SAVED: Saved = { total: 0, sizes: [], refused: 0, problem: '' };

type Change = (saved: Saved) => Partial<Saved>;

/** Saves rows, one request at a time. What comes during a request goes in the next. It outlasts any one console. */
@Injectable({ providedIn: 'root' })
export class Saving {
  private readonly http = inject(HttpClient);
  private readonly rows$ = new Subject<Row>();
  private unanswered = 0;

  readonly saved = toSignal(
    this.rows$.pipe(
      batchMap(1000, (rows) => this.save(rows, 1).pipe(finalize(() => (this.unanswered -= rows.length))), {
        maxWait: 0,
      }),
      scan((saved, change) => ({ ...saved, problem: '', ...change(saved) }), NOTHING_SAVED),
    ),
    { initialValue: NOTHING_SAVED },
  );

  constructor() {
    warnBeforeLeaving(() => this.unanswered > 0);
  }

  add(row: Row): void {
    this.unanswered++;
    this.rows$.next(row);
  }

  /** The server skips an event that it has, so a batch may be sent again, and by every tab. */
  private save(rows: Row[], attempt: number): Observable<Change> {
    const stored: Change = ({ total, sizes }) => ({
      total: total + rows.length,
      sizes: [...sizes, rows.length].slice(-40),
    });
    const refused: Change = (saved) => ({ refused: saved.refused + rows.length });
    return this.http.post('/api/save', rows).pipe(
      timeout(PATIENCE),
      map(() => stored),
      catchError((error) =>
        isTransient(error)
          ? concat(
              of<Change>(() => ({ problem: describe(error) })),
              timer(waitAfter(error, attempt)).pipe(ignoreElements()),
              defer(() => this.save(rows, attempt + 1)),
            )
          : of(refused),
      ),
    );
  }
}
