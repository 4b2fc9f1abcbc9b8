import { Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { interleaveAll } from 'more-rxjs/interleaveAll';
import { orderedMap } from 'more-rxjs/orderedMap';
import { pull } from 'more-rxjs/pull';
import { groupBy, map, type Observable, startWith, Subject, timer } from 'rxjs';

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
  return notices$.pipe(
    groupBy((notice) => notice.source),
    // With pull, the notices wait in interleaveAll, where the turns are.
    map((group$) => pull(group$)),
    interleaveAll({ maxIdle: 0, maxBuffer: Infinity }),
    orderedMap(show),
  );
}

@Injectable({ providedIn: 'root' })
export class Notifications {
  readonly add$ = new Subject<Notice>();
  readonly current = toSignal(inTurns(this.add$));
}
