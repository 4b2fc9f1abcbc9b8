import { BufferLimitError, resequence, SequenceGapError } from 'more-rxjs';
import { from, identity, noop, of, take } from 'rxjs';
import drawn from '../../marbles/resequence';
import { pinDrawn, pinEach } from '../support/pin';
import { explode, valuesOf, watch } from '../support/streams';
import { sharesTimers } from './families/sorting';

pinDrawn(drawn);

const numbered = (options) => resequence(identity, options);

describe('resequence', () => {
  // prettier-ignore
  pinEach([
    ['a replay', numbered(), '123234|', '123--4|', '^-----!'],
    ['a repeat of a held number is dropped', numbered({ maxBuffer: 1 }), '1332', '1--(23)', '^'],
    ['start', numbered({ start: 2 }), '312', '--(23)', '^'],
    ['a gap at the start', numbered({ start: 0, maxWait: 2 }), '3', '--#', '^-!', { error: new SequenceGapError('resequence', 0, 2) }],
    ['a later gap has its own wait', numbered({ maxWait: 3, onGap: noop }), '13-5', '1---3-5', '^'],
    ['a due value gives up every gap before it', numbered({ maxWait: 3, onGap: noop }), '15-3', '1---(35)', '^'],
    ['an error drops what is held', numbered(), '13#', '1-#', '^-!'],
    ['maxBuffer', numbered({ maxBuffer: 1 }), '134', '1-#', '^-!', { error: new BufferLimitError('resequence', 1, 'number 2') }],
  ]);

  test.each([
    [[5, 1, 2, 3, 4, 6], {}, [5], /number 1 is below 5, the first to arrive; set start/],
    [[0, 1, 7], { modulo: 8 }, [0, 1], /number 7 is below 0/],
  ])('a number below the first is no repeat: %p', (numbers, options, values, message) => {
    const seen = watch(from(numbers).pipe(numbered(options)));
    expect([seen.values, seen.end.name, seen.end.message]).toEqual([
      values,
      'OutOfOrderError',
      expect.stringMatching(message),
    ]);
  });

  test('but the first itself may be one, and start or onDrop settles the others', () => {
    const onDrop = jest.fn();
    expect(valuesOf(of(5, 5, 6).pipe(numbered()))).toEqual([5, 6]);
    expect(valuesOf(of(5, 1, 6).pipe(numbered({ start: 5 })))).toEqual([5, 6]);
    expect([valuesOf(of(5, 1, 6).pipe(numbered({ onDrop }))), onDrop.mock.calls]).toEqual([[5, 6], [[1]]]);
  });

  test('onGap hears of each gap, before the value after it', () => {
    const log = [];
    watch(of(1, 7, 4).pipe(numbered({ onGap: (...gap) => log.push(gap) })), (x) => log.push(x));
    expect(log).toEqual([1, [2, 3], 4, [5, 6], 7]);
  });

  test('no gap is told after the subscriber has left', () => {
    const onGap = jest.fn();
    valuesOf(of(1, 3, 5).pipe(numbered({ onGap }), take(2)));
    expect([onGap.mock.calls, watch(of(1, 3).pipe(numbered({ onGap: explode }))).values]).toEqual([
      [[2, 2]],
      [1],
    ]);
  });

  test.each([
    [[1, 3], 2, 2, 'number 2 is'],
    [[1, 5], 2, 4, 'numbers 2 to 4 are'],
  ])('the error for %p', (numbers, first, last, missing) => {
    const { end } = watch(from(numbers).pipe(numbered()));
    expect(end).toMatchObject({ name: 'SequenceGapError', operator: 'resequence', first, last });
    expect(end.message).toBe(`resequence: ${missing} missing; to go on after a gap, set onGap`);
  });

  test.each([
    [1.5, RangeError],
    [2 ** 53, RangeError],
    ['1', TypeError],
  ])('%p is no number', (number, type) => {
    expect(watch(of(number).pipe(numbered())).end).toStrictEqual(
      new type(`resequence: the result of numberOf must be a safe integer, got ${JSON.stringify(number)}`),
    );
  });
});

describe('resequence with modulo', () => {
  const run = (numbers, options) => {
    const log = [];
    const report = {
      onGap: (first, last) => log.push(`gap ${first}-${last}`),
      onDrop: (x) => log.push(`drop ${x}`),
    };
    watch(from(numbers).pipe(resequence(identity, { ...report, ...options })), (x) => log.push(x));
    return log;
  };

  test.each([
    ['numbers wrap', 65536, [65534, 0, 65535, 1, 2], [65534, 65535, 0, 1, 2]],
    ['half a turn ahead has passed', 8, [7, 4, 3, 0], [7, 'drop 4', 0, 'gap 1-2', 3]],
    ['less is early, on an odd turn too', 5, [4, 3, 2], [4, 'drop 3', 'gap 0-1', 2]],
    ['a gap may span the wrap', 16, [13, 2], [13, 'gap 14-1', 2]],
    ['a gap may end at it', 16, [13, 0], [13, 'gap 14-15', 0]],
    ['a repeat is dropped, turn after turn', 3, [0, 1, 1, 2, 0, 0, 1], [0, 1, 'drop 1', 2, 0, 'drop 0', 1]],
    [
      'without it, onDrop hears of repeats and late values',
      undefined,
      [2, 4, 4, 1, 3],
      [2, 'drop 4', 'drop 1', 3, 4],
    ],
  ])('%s', (_, modulo, numbers, expected) => expect(run(numbers, { modulo })).toEqual(expected));

  test('errors give wrapped numbers', () => {
    const endOf = (numbers, options) =>
      watch(from(numbers).pipe(resequence(identity, { modulo: 8, ...options }))).end;
    expect(endOf([7, 0, 3])).toMatchObject({ name: 'SequenceGapError', first: 1, last: 2 });
    expect(endOf([7, 0, 3], { maxBuffer: 0 }).waitingFor).toBe('number 1');
    for (const number of [8, -1, 0.5]) {
      expect(endOf([number])).toEqual(
        new RangeError(
          `resequence: the result of numberOf must be a whole number from 0 to 7, since modulo is 8, got ${number}`,
        ),
      );
    }
  });
});

sharesTimers((options) => resequence(identity, { start: -1, onGap: noop, ...options }));
