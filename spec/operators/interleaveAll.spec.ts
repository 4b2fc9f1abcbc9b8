import { BufferLimitError, interleave, interleaveAll, interleaveWith } from 'more-rxjs';
import * as more from 'more-rxjs';
import { concatMap, concatWith, EMPTY, from, groupBy, map, NEVER, of, Subject, take } from 'rxjs';
import drawn from '../../marbles/interleave';
import { Clock, playing, taking } from '../support/clock';
import { pin, pinDrawn, pinPairs } from '../support/pin';
import { endless, upTo, valuesOf, watch } from '../support/streams';
import { endsOnlyAtALaterStop } from './families/stopping';

pinDrawn(drawn);

const forms = {
  interleave: (options) => (A, B) => interleave([A, B], options),
  interleaveWith: (options) => (A, B) => A.pipe(interleaveWith([B], options)),
  interleaveAll: (options) => (A, B) => of(A, B).pipe(interleaveAll(options)),
};

describe.each(Object.entries(forms))('%s', (name, form) => {
  // prettier-ignore
  pinPairs([
    ['empty inputs', form(), ['-|', '---|'], '---|', ['^!', '^--!']],
    ['an input that never ends holds the others up', form(), ['ab|', '-'], 'a', ['^-!', '^']],
    ['an error', form(), ['a---#', '--1-----|'], 'a-1-#', ['^---!', '^---!']],
    ['unsubscription', form(), ['a---b|', '-1---|'], 'a1', ['^--!', '^--!'], { observed: '^--!' }],
    ['an input that ends within its segment', form({ segmentSize: 2 }), ['a--|', '1-------|'], 'a--1----|', ['^--!', '^-------!']],
    ['stopOnShortest waits for the turn', form({ stopOnShortest: true }), ['a|', '---1----|'], 'a--(1|)', ['^!', '^--!']],
    ['maxWait cuts a segment short', form({ segmentSize: 2, maxWait: 2 }), ['a-------|', '-1------|'], 'a--1----|', ['^-------!', '^-------!']],
    ['maxBuffer', form({ maxBuffer: 1 }), ['abc|', '-'], 'a-#', ['^-!', '^-!'], { error: new BufferLimitError(name, 1, 'input 1') }],
  ]);

  test('two synchronous sources', () => {
    expect(valuesOf(form()(of('a1', 'a2'), of('b1', 'b2')))).toEqual(['a1', 'b1', 'a2', 'b2']);
  });
});

test('ragged inputs', () => {
  expect(valuesOf(of([1, 2, 3, 4], [5, 6], [7, 8, 9]).pipe(interleaveAll()))).toEqual([
    1, 5, 7, 2, 6, 8, 3, 9, 4,
  ]);
});

test('segmentSize goes by the index of an input, is 1 past its end, and is read at the call', () => {
  const segmentSize = [9, 9, 9, 2];
  const output = interleave([[], [], [], [1, 2, 4, 5], [3, 6]], { segmentSize });
  segmentSize.length = 0;
  expect(valuesOf(output)).toEqual([1, 2, 3, 4, 5, 6]);
});

test('no inputs', () => {
  expect([valuesOf(interleave([])), valuesOf(EMPTY.pipe(interleaveAll()))]).toEqual([[], []]);
});

test('the outer stream may be endless', () => {
  expect(
    valuesOf(
      endless().pipe(
        map((x) => [x, 'second']),
        interleaveAll(),
        take(3),
      ),
    ),
  ).toEqual([0, 1, 2]);
});

test('an endless synchronous source takes turns with an array', () => {
  expect(valuesOf(endless().pipe(interleaveWith([['a', 'b']]), take(4)))).toEqual([0, 'a', 1, 'b']);
});

test('forgetting inputs that are done keeps the turn and the order', () => {
  const inputs = [[1, 5], [2], [], [], [], [3, 6], [], [], [], [], [], [4, 7]];
  expect(valuesOf(from(inputs).pipe(interleaveAll()))).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(valuesOf(of([1, 5], [2], [3], [4]).pipe(interleaveAll({ stopOnShortest: true })))).toEqual([
    1, 2, 3, 4, 5,
  ]);
});

test('the limit names the input whose turn it is, or the outer stream', () => {
  const first = new Subject();
  const last = new Subject();
  const seen = watch(interleave([first, NEVER, last], { maxBuffer: 0 }));
  first.next(1);
  last.next(2);
  expect(seen.end.waitingFor).toBe('input 1');

  const outer = new Subject();
  const open = watch(outer.pipe(interleaveAll({ maxBuffer: 1 })));
  outer.next(of(1, 2, 3));
  expect(open.end.waitingFor).toBe('the outer stream');
});

test('with maxWait a new input joins at the end of the round', () => {
  const scheduler = new Clock();
  const [outer, a, b] = [new Subject(), new Subject(), new Subject()];
  const seen = watch(outer.pipe(interleaveAll({ maxWait: 5, scheduler })));
  outer.next(a);
  outer.next(b);
  a.next('a1');
  b.next('b1');
  a.next('a2');
  scheduler.advance(5);
  outer.next(['c1']);
  b.next('b2');
  expect(seen.values).toEqual(['a1', 'b1', 'a2', 'b2', 'c1']);
});

pin({
  title: 'an error of the outer stream releases the inputs',
  inputs: { outer: 'A---#', A: '-a-b----|' },
  call: ({ outer }) => outer.pipe(interleaveAll()),
  output: '-a--#',
  subscriptions: { outer: '^---!', A: '^---!' },
});

describe('what its page warns of', () => {
  test.each([
    [
      'concatMap takes the values at once, so none is left to take turns',
      (run) => concatMap(run),
      'c1 c2 c3 c4 c5 b1',
    ],
    ['orderedMap makes a fair queue', (run) => more.orderedMap(run), 'c1 b1 c2 c3 c4 c5'],
  ])('%s', (_, consumer, order) => {
    const clock = new Clock();
    const { values } = watch(
      playing(clock, 'c1@0 c2@1 c3@2 c4@3 c5@4 b1@6').pipe(
        groupBy((job) => job[0]),
        map((group) => more.pull(group)),
        more.interleaveAll({ maxIdle: 0, scheduler: clock }),
        consumer((job) => taking(clock, 10, job)),
      ),
    );
    clock.advance(100);
    expect(values.join(' ')).toBe(order);
  });

  test('commas that are interleaved leave a trailing one, and those from tagFirstLast do not', () => {
    const commas = more.interleaveWith([Array(9).fill(',')], { stopOnShortest: true });
    expect(valuesOf(of('a', 'b').pipe(commas)).join('')).toBe('a,b,');
    const tagged = valuesOf(of('a', 'b').pipe(more.tagFirstLast()));
    expect(tagged.map(({ value, isLast }) => value + (isLast ? '' : ',')).join('')).toBe('a,b');
  });
});

test('maxIdle on 600 inputs that emit out of turn costs a few timers for each value', () => {
  const [scheduler, inputs] = [new Clock(), upTo(600).map(() => new Subject())];
  const seen = watch(more.interleave(inputs, { maxIdle: 60_000, scheduler }));
  for (const i of upTo(2400)) {
    inputs[(i ^ 1) % 600].next(i ^ 1);
    scheduler.advance(1);
  }
  expect(seen.values).toEqual(upTo(2400));
  expect(scheduler.started / 2400).toBeLessThan(4);
});

endsOnlyAtALaterStop(interleaveAll(), [NEVER]);

test('the number of open inputs has a limit, which maxBuffer can raise', () => {
  const endWith = (count, options) => {
    const seen = watch(from(Array(count).fill([0, 1])).pipe(concatWith(NEVER), interleaveAll(options)));
    seen.subscription.unsubscribe();
    return seen.end;
  };
  expect(endWith(200_001).message).toMatch(
    /^interleaveAll: the limit of 200000 exceeded while waiting for inputs to end; .*set maxBuffer$/,
  );
  expect(endWith(200_001, { maxBuffer: 200_001 })).toBe('open');
  expect(endWith(3, { maxBuffer: 1 })).toBe('open');
});
