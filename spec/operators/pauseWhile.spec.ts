import { BufferLimitError, pauseWhile, pull } from 'more-rxjs';
import { BehaviorSubject, concat, NEVER, of, Subject, takeUntil } from 'rxjs';
import drawn from '../../marbles/pauseWhile';
import { setUp, stuck } from '../support/flow';
import { pinDrawn, pinPairs } from '../support/pin';
import { counted, watch } from '../support/streams';

pinDrawn(drawn);

const values = { t: true, f: false };
const pausing = (options) => (A, B) => A.pipe(pauseWhile(B, options));

// prettier-ignore
pinPairs([
  ['nothing is paused until paused$ emits', pausing(), ['-1-2|', '-'], '-1-2|', ['^---!', '^---!']],
  ['only the last value counts', pausing(), ['--1-------|', 't--t-f-f'], '-----1----|', ['^---------!', '^---------!'], { values }],
  ['completion waits behind the values', pausing(), ['-1|', 't---f'], '----(1|)', ['^-!', '^---!'], { values }],
  ['and passes if there are none', pausing(), ['--|', 't'], '--|', ['^-!', '^-!'], { values }],
  ['a paused$ that completes leaves things as they are', pausing(), ['--1', 't|'], '-', ['^', '^!'], { values }],
  ['an error of paused$ comes at once', pausing(), ['-1', 't-#'], '--#', ['^-!', '^-!'], { values }],
  ['maxBuffer', pausing({ maxBuffer: 1 }), ['-12', 't'], '--#', ['^-!', '^-!'], { values, error: new BufferLimitError('pauseWhile', 1, 'the end of the pause') }],
]);

test('a subscriber may pause at any value, and gets no other until it resumes', () => {
  const { log, rows } = setUp();
  const paused$ = new BehaviorSubject(true);
  const seen = watch(concat(of('a', 'b'), pull(rows())).pipe(pauseWhile(paused$)), () => paused$.next(true));
  const counts = [1, 2, 3, 4].map(() => (paused$.next(false), seen.values.length));
  expect([counts, seen.values, log.read]).toEqual([[1, 2, 3, 4], ['a', 'b', 0, 1], 3]);
});

test('what comes while it gives out its buffer goes behind that', () => {
  const [source, paused$] = [new Subject(), new BehaviorSubject(true)];
  const seen = watch(
    source.pipe(pauseWhile(paused$)),
    (x) => x === 1 && (source.next(3), paused$.next(true), paused$.next(false)),
  );
  [1, 2].forEach((x) => source.next(x));
  paused$.next(false);
  expect(seen.values).toEqual([1, 2, 3]);
});

test('it keeps nothing back for a consumer below it', () => {
  const [paused$, stop] = [new BehaviorSubject(true), new Subject()];
  const { probe } = setUp();
  watch(concat(of(1, 2, 3), NEVER).pipe(pauseWhile(paused$), takeUntil(stop), stuck, probe.inspects));
  paused$.next(false);
  expect(probe.rows().map(({ buffered }) => buffered)).toEqual([0, 2]);
});

test('each subscription has its own subscription to paused$', () => {
  const paused$ = counted(NEVER);
  const stream = NEVER.pipe(pauseWhile(paused$));
  [watch(stream), watch(stream)][0].subscription.unsubscribe();
  expect([paused$.opened, paused$.released]).toEqual([2, 1]);
});
