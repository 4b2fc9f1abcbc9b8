import {
  BehaviorSubject,
  distinctUntilChanged,
  map,
  Observable,
  type Subscriber,
  type TeardownLogic,
} from 'rxjs';
import { aFunction, check } from '../../core/arguments/check';
import { pushBackLimit } from '../../core/errors/bufferLimit';
import { Port } from '../../core/flow/port';
import { portBelow } from '../../core/flow/portBelow';
import { SourcePort } from '../../core/flow/sourcePort';
import { runRule } from '../../core/subscription/runRule';

const operator = 'pausable';

/**
 * `new Observable`, for a client that pushes but can wait: `paused$` tells it when. Buffers nothing.
 *
 * What the client sends during a pause still goes on, and the consumer buffers it.
 *
 * @param create Starts the client, and returns its teardown. `paused$` emits at once, turns `true` before the `next`
 *   that filled a consumer returns, and completes at the end.
 * @example
 * pausable<Row>((subscriber, paused$) => {
 *   client.on('row', (row) => subscriber.next(row));
 *   paused$.subscribe((paused) => (paused ? client.pause() : client.resume()));
 *   return () => client.close();
 * });
 */
export function pausable<T>(
  create: (subscriber: Subscriber<T>, paused$: Observable<boolean>) => TeardownLogic,
): Observable<T> {
  check(operator, 'create', create, aFunction);
  return new Observable<T>((output) => {
    let isPaused = false;
    const changes = new BehaviorSubject<void>(undefined);
    // A client may deliver inside `resume()`, and so be paused again inside that change. Whoever has not heard of the
    // first change by then gets the present state, and not a stale one.
    const paused$ = changes.pipe(
      map(() => isPaused),
      distinctUntilChanged(),
    );

    const update = (): void => {
      if (output.closed || isPaused === !source.mayEmit()) return;
      isPaused = !isPaused;
      changes.next();
    };
    const port = new Port(portBelow(output), {
      name: operator,
      inspect: () => ({ buffered: 0 }),
      noticePause: update,
    });
    const source = new SourcePort(port, update);

    update();
    const client = new Observable<T>((subscriber) => create(subscriber, paused$));
    runRule(client, output, port, pushBackLimit(operator), () => ({
      next(value: T): void {
        output.next(value);
        if (!isPaused) update();
      },
      complete: () => output.complete(),
      error: (error) => output.error(error),
    }));
    return () => {
      changes.complete();
      source.close();
      port.close();
    };
  });
}
