import * as more from 'more-rxjs';
import {
  BehaviorSubject,
  concat,
  defer,
  filter,
  identity,
  map,
  merge,
  mergeMap,
  NEVER,
  Observable,
  of,
  Subject,
  take,
  takeUntil,
  tap,
} from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { boom, byHand, counted, upTo, watch } from '../support/streams';

const { batchCount, broadcast, interleave, mergeSorted, orderedMap, pauseWhile, pull } = more;

/** A source in a pipe, which counts what it has emitted. */
function piped(count = 10_000) {
  const source = pull(upTo(count)).pipe(tap(() => source.emitted++));
  return Object.assign(source, { emitted: 0 });
}

test('the maxBuffer of a pull still counts when a merge reads its input', () => {
  const source = new Subject();
  const seen = watch(mergeSorted([pull(source, { maxBuffer: 2 }), NEVER], identity));
  [1, 2].forEach((value) => source.next(value));
  expect(seen.end).toBe('open');
  source.next(3);
  expect(seen.end).toMatchObject({ name: 'BufferLimitError', operator: 'pull', limit: 2 });
});

test.each([
  [{}, 16],
  [{ maxBuffer: 100 }, 1],
])('with %j, a piped input whose turn has come gives %i values ahead', (options, ahead) => {
  const [source, other] = [piped(), new Subject()];
  const seen = watch(mergeSorted([source, other], identity, options));
  other.next(0.5);
  expect([seen.values, source.emitted]).toEqual([[0, 0.5], 1 + ahead]);
});

test('with maxWait, a pause that ends while the operator emits lets no source pour into it', () => {
  const [first, source, paused$] = [new Subject(), piped(), new BehaviorSubject(true)];
  const { subscription } = watch(
    interleave([first, source], { maxWait: 1000 }).pipe(
      tap((value) => value === 'go' && paused$.next(false)),
      pauseWhile(paused$),
      orderedMap(() => NEVER, { concurrency: 2 }),
    ),
  );
  first.next('go');
  subscription.unsubscribe();
  expect(source.emitted).toBe(1);
});

test('an input that cannot wait for its turn gives what it has queued before its source goes on', () => {
  const [source, { calls, project }] = [piped(), byHand()];
  const late = (function* () {
    yield Infinity;
  })();
  const evenAndOdd = (all$) => [0, 1].map((rest) => all$.pipe(filter((value) => value % 2 === rest)));
  watch(
    source.pipe(
      broadcast((all$) => mergeSorted([...evenAndOdd(all$), late], identity).pipe(orderedMap(project))),
    ),
  );
  for (const index of upTo(200)) calls[index].complete();
  expect(source.emitted).toBeLessThan(206);
});

test('an input waits for its turn again once it is no branch of a fan-out', () => {
  const source = piped();
  watch(of(0).pipe(broadcast((all$) => mergeSorted([concat(all$.pipe(take(1)), source), NEVER], identity))));
  expect(source.emitted).toBe(0);
});

test('a time limit that stood still for another branch runs on after the pause', () => {
  const [scheduler, paused$, times] = [new TestScheduler(() => {}), new Subject(), []];
  scheduler.run(({ cold }) => {
    pull(cold('a-b'))
      .pipe(
        broadcast((all$) =>
          merge(
            all$.pipe(
              pauseWhile(paused$),
              filter(() => false),
            ),
            all$.pipe(batchCount(9, { maxWait: 5 })),
          ),
        ),
      )
      .subscribe(() => times.push(scheduler.now()));
    scheduler.schedule(() => paused$.next(true), 1);
    scheduler.schedule(() => paused$.next(false), 21);
  });
  expect(times).toEqual([25]);
});

test('a fan-out inside a fan-out still waits after a pause for its neighbour', () => {
  const [source, paused$] = [piped(), new BehaviorSubject(true)];
  const stuck = broadcast(orderedMap(() => NEVER));
  watch(source.pipe(broadcast((all$) => merge(all$.pipe(pauseWhile(paused$)), all$.pipe(stuck)))));
  paused$.next(false);
  expect(source.emitted).toBe(1);
});

test('when one of two waiting sources leaves, the other is still woken', () => {
  const [stop$, paused$] = [new Subject(), new BehaviorSubject(true)];
  const both$ = merge(pull(['a']).pipe(takeUntil(stop$)), pull(['b']));
  const seen = watch(both$.pipe(batchCount(1, { maxWait: 1000 }), pauseWhile(paused$)));
  stop$.next();
  paused$.next(false);
  expect(seen).toMatchObject({ values: [['b']], end: 'complete' });
});

test('after an input has failed behind a pause, the next one releases the outer stream', () => {
  const [inputs, failing] = [new Subject(), new Subject()];
  const outer = counted(inputs);
  const seen = watch(outer.pipe(more.interleaveAll(), pauseWhile(of(true))));
  [[1], failing].forEach((input) => inputs.next(input));
  failing.error(boom);
  inputs.next([2]);
  expect([seen.end, outer.released]).toEqual(['open', 1]);
});

test('pauseWhile blames a subscriber that pushes too much back', () => {
  const source = new Subject();
  const seen = watch(source.pipe(pauseWhile(NEVER, { maxBuffer: 1 })), () =>
    [1, 2].forEach((value) => source.next(value)),
  );
  source.next(0);
  expect(seen.end.waitingFor).toBe('the subscriber');
});

test('inspectWhen counts what broadcast keeps for its first subscriber', () => {
  const [look$, report] = [new Subject(), jest.fn()];
  watch(
    concat(of(1, 2), NEVER).pipe(
      broadcast(() => NEVER),
      more.inspectWhen(look$, report),
    ),
  );
  look$.next();
  expect(report.mock.calls).toMatchObject([[[{ operator: 'broadcast', buffered: 2 }]]]);
});

test('the keys by which another release in the same pipeline finds this one', () => {
  let keys;
  const source = new Observable((subscriber) => void (keys = Object.getOwnPropertySymbols(subscriber)));
  watch(
    source.pipe(
      orderedMap(() => NEVER),
      map(identity),
    ),
  );
  expect(keys).toEqual([Symbol.for('more-rxjs.port.1')]);
  expect(globalThis[Symbol.for('more-rxjs.wakeUps.1')]).toEqual([undefined]);
});

test('two fan-outs that feed each other still pause, and go on', () => {
  const [source, paused$] = [piped(4), new BehaviorSubject(true)];
  const looped$ = defer(() => merge(again$.pipe(filter(() => false)), source));
  const [even$, odd$] = more.partitionOnce(looped$, (value) => value % 2 === 0);
  const [again$] = more.partitionOnce(even$, () => true);
  const seen = watch(odd$.pipe(pauseWhile(paused$)));
  expect([source.emitted, seen.end]).toEqual([0, 'open']);
  paused$.next(false);
  expect(seen).toMatchObject({ values: [1, 3], end: 'open' });
});

test('inspectWhen counts nothing for splitWindows while no window is open', () => {
  const [look$, report] = [new Subject(), jest.fn()];
  watch(NEVER.pipe(more.splitWindows(Boolean), more.inspectWhen(look$, report)));
  look$.next();
  expect(report.mock.calls).toMatchObject([[[{ operator: 'splitWindows', buffered: 0 }]]]);
});

test('with maxWait, a merge emits its queue before a source in it gives more', () => {
  const [source, { calls, project }] = [piped(), byHand()];
  const tripled$ = source.pipe(mergeMap((value) => [value, value, value]));
  const { subscription } = watch(
    mergeSorted([tripled$, [Infinity]], identity, { maxWait: 60_000 }).pipe(orderedMap(project)),
  );
  for (const index of upTo(299)) calls[index].complete();
  subscription.unsubscribe();
  expect(source.emitted).toBe(100);
});

test('and so does a merge inside a fan-out', () => {
  const [source, { calls, project }] = [piped(), byHand()];
  watch(
    source.pipe(
      mergeMap((value) => [value, value, value]),
      broadcast((all$) => mergeSorted([all$, [Infinity]], identity)),
      orderedMap(project),
    ),
  );
  for (const index of upTo(299)) calls[index].complete();
  expect(source.emitted).toBe(100);
});
