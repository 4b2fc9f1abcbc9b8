import { batchCount, batchMap } from 'more-rxjs';
import {
  BehaviorSubject,
  concat,
  filter,
  NEVER,
  share,
  from,
  identity,
  map,
  of,
  Subject,
  throwError,
  timer,
} from 'rxjs';
import drawn from '../../marbles/batchMap';
import { pin, pinDrawn, pinPairs } from '../support/pin';
import { boom, byHand, counted, valuesOf, watch } from '../support/streams';
import { Clock, taking } from '../support/clock';

pinDrawn(drawn);

const after = (ms) => (job) => timer(ms).pipe(map(() => job));

const values = { a: [1], b: [2], c: [1, 2], d: [3], e: [2, 3, 4, 5], f: [2, 3], g: [4] };

pin({
  title: 'the batch after a due one that overflowed starts its own wait',
  inputs: { source: '1-2-----3' },
  call: ({ source }) => source.pipe(batchMap(9, after(6), { maxWait: 3, maxWeight: 4, weight: identity })),
  output: '---------c-------d',
  subscriptions: { source: '^' },
  values,
});

describe.each([
  ['batchCount', (flushOn) => batchCount(Infinity, { flushOn })],
  ['batchMap', (flushOn) => batchMap(Infinity, (batch) => [batch], { flushOn })],
])('flushOn of %s', (_, create) => {
  const call = (A, B) => A.pipe(create(B));
  // prettier-ignore
  pinPairs([
    ['makes the open batch due, and no later one', call, ['-1---2-|', 'x--xx|'], '---a---(b|)', ['^------!', '^----!'], { values }],
    ['is released with the source', call, ['1|', '-'], '-(a|)', ['^!', '^!'], { values }],
    ['its error is the error, at once', call, ['1---|', '--#'], '--#', ['^-!', '^-!']],
  ]);

  test('may speak or fail while it is subscribed', () => {
    const source = counted(of(1, 2));
    expect(valuesOf(source.pipe(create(new BehaviorSubject(0))))).toEqual([[1, 2]]);
    expect([watch(source.pipe(create(throwError(() => boom)))).end, source.opened]).toEqual([boom, 2]);
  });

  const atEnds = (shared) =>
    watch(shared.pipe(create(shared.pipe(filter((value) => value === 'END'))))).values;

  test('may be made from a shared source', () => {
    const source = new Subject();
    const batches = atEnds(source.pipe(share()));
    ['a', 'END', 'b', 'END'].forEach((value) => source.next(value));
    expect(batches.map(String)).toEqual(['a,END', 'b,END']);
  });

  test('also from one that emits while it is subscribed', () => {
    const shared = concat(of('a', 'END', 'b', 'END'), NEVER).pipe(share());
    expect(atEnds(shared).map(String)).toEqual(['a,END', 'b,END']);
  });

  test('ends no batch with what it emits while it is subscribed, and is subscribed once', () => {
    const [source, flushOn] = [new Subject(), counted(new BehaviorSubject(0))];
    const seen = watch(concat(of(1), source).pipe(create(flushOn)));
    source.next(2);
    source.complete();
    expect([seen.values, flushOn.opened, flushOn.released]).toEqual([[[1, 2]], 1, 1]);
  });
});

test('flushOn with no open batch, while the worker is busy, makes nothing due', () => {
  const [source, flushOn, { calls, project, jobs }] = [new Subject(), new Subject(), byHand()];
  watch(source.pipe(batchMap(2, project, { flushOn })));
  [1, 2].forEach((x) => source.next(x));
  flushOn.next();
  source.next(3);
  calls[0].complete();
  expect(jobs()).toEqual([[1, 2]]);
});

test('splitBefore closes a batch while the workers are busy', () => {
  const clock = new Clock();
  const splitBefore = (value, batch) => batch.some((other) => other[0] === value[0]);
  const slowWrite = (batch) => taking(clock, 10, batch.join(' '));
  const seen = watch(from('a1 b1 a2 a3 c1 d1 e1'.split(' ')).pipe(batchMap(3, slowWrite, { splitBefore })));
  clock.advance(100);
  expect(seen.values).toEqual(['a1 b1', 'a2', 'a3 c1 d1', 'e1']);
});

test('a batch that has been weighed, and waits for the rate, takes no more values', () => {
  const [scheduler, source, starts] = [new Clock(), new Subject(), []];
  const rate = { count: 2, per: 10, weight: (batch) => batch.length };
  watch(
    source.pipe(
      batchMap(9, (batch) => [starts.push(`${batch}@${scheduler.time}`)], { maxWait: 0, rate, scheduler }),
    ),
  );
  for (const values of [[1, 2], [3, 4], [5]]) {
    values.forEach((value) => source.next(value));
    scheduler.advance(1);
  }
  scheduler.advance(100);
  expect(starts).toEqual(['1,2@0', '3,4@10', '5@20']);
});
