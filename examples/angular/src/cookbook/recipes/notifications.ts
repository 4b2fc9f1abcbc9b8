import { Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { createValve } from 'more-rxjs/createValve';
import { interleaveAll } from 'more-rxjs/interleaveAll';
import { orderedMap } from 'more-rxjs/orderedMap';
import { defer, groupBy, map, type Observable, startWith, Subject, timer } from 'rxjs';

export interface Notice {
  source: string;
  text: string;
}

/** Emits each notice, and null three seconds later. The sources that have one take turns. */
export function inTurns(notices$: Observable<Notice>): Observable<Notice | null> {
  const show = (notice: Notice) =>
    timer(3000).pipe(
      map(() => null),
      startWith(notice),
    );
  return defer(() => {
    // The valve keeps the notices waiting in interleaveAll, where the turns are.
    const valve = createValve();
    return notices$.pipe(
      groupBy((notice) => notice.source),
      interleaveAll({ maxIdle: 0, maxBuffer: Infinity, valve }),
      orderedMap(show, { valve }),
    );
  });
}

@Injectable({ providedIn: 'root' })
export class Notifications {
  readonly add$ = new Subject<Notice>();
  readonly current = toSignal(inTurns(this.add$));
}
