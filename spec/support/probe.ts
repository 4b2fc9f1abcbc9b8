import { inspectWhen, pauseWhile } from 'more-rxjs';
import { BehaviorSubject, map, Subject, Subscription } from 'rxjs';

/** Pauses and inspects the pipelines that it is put in. `here` does both, at the place where it stands. */
export function createProbe() {
  const [count$, look$] = [new BehaviorSubject(0), new Subject()];
  let rows;
  const inspects = inspectWhen(look$, (some) => rows.push(...some));
  const pauses = pauseWhile(count$.pipe(map(Boolean)));
  const probe = {
    inspects,
    pauses,
    here: (source) => source.pipe(inspects, pauses),
    /** Lasts until the result is unsubscribed. */
    pause() {
      count$.next(count$.value + 1);
      return new Subscription(() => count$.next(count$.value - 1));
    },
    get isPaused() {
      return count$.value > 0;
    },
    rows() {
      rows = [];
      look$.next();
      return rows;
    },
    /** Whether a consumer above it is pausing its sources. */
    get isFull() {
      return probe.rows().some(({ isFull, operator }) => isFull && operator !== 'pauseWhile');
    },
  };
  return probe;
}
