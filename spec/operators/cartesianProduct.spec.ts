import { BufferLimitError, cartesianProduct, cartesianProductAll } from 'more-rxjs';
import { EMPTY, NEVER, of, Subject, take } from 'rxjs';
import drawn from '../../marbles/cartesianProduct';
import { pinDrawn, pinPairs } from '../support/pin';
import { boom, pullable, upTo, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

const values = { x: ['a', 1], y: ['b', undefined], z: ['b', 1] };

describe.each([
  [
    'cartesianProduct',
    (options) =>
      (...inputs) =>
        cartesianProduct(inputs, options),
  ],
  [
    'cartesianProductAll',
    (options) =>
      (...inputs) =>
        of(...inputs).pipe(cartesianProductAll(options)),
  ],
])('%s', (name, form) => {
  const waitingFor = (input) => ({ values, error: new BufferLimitError(name, 1, input) });
  // prettier-ignore
  pinPairs([
    ['an empty input ends it at once', form(), ['a----|', '--|'], '--|', ['^-!', '^-!']],
    ['a last input that never ends', form(), ['ab|', '1'], 'x', ['^-!', '^'], { values }],
    ['a slow first input', form(), ['a---b-|', '1|'], 'x---z-|', ['^-----!', '^!'], { values }],
    ['an error', form(), ['a--#', '1----|'], 'x--#', ['^--!', '^--!'], { values }],
    ['unsubscription', form(), ['a----|', '1---2|'], 'x', ['^--!', '^--!'], { values, observed: '^--!' }],
    ['maxBuffer before the first row', form({ maxBuffer: 1 }), ['ab|', '-'], '-#', ['^!', '^!'], waitingFor('input 1')],
    ['maxBuffer counts what is remembered', form({ maxBuffer: 1 }), ['a', '1-2|'], 'x-#', ['^-!', '^-!'], waitingFor('input 1')],
    ['the first input is not remembered', form({ maxBuffer: 2 }), ['a-b-a-b|', '1|'], 'x-z-x-z|', ['^------!', '^!'], { values }],
  ]);

  test('gives every combination, the last input varying fastest', () => {
    const rows = valuesOf(form()([1, 2], [10, 11, 12], [100, 101]));
    expect(rows).toHaveLength(12);
    expect([...rows.slice(0, 3), rows[11]]).toEqual([
      [1, 10, 100],
      [1, 10, 101],
      [1, 11, 100],
      [2, 12, 101],
    ]);
  });

  test('no inputs give no rows', () => {
    expect([valuesOf(form()()), valuesOf(form()(NEVER, EMPTY))]).toEqual([[], []]);
  });

  test('rows are made lazily', () => {
    expect(valuesOf(form()(...Array(30).fill(upTo(30))).pipe(take(5))).map((row) => row[29])).toEqual(
      upTo(5),
    );
    const log = { read: 0, released: 0 };
    expect(valuesOf(form()(['a'], pullable.iterable(log)).pipe(take(2)))).toEqual([
      ['a', 0],
      ['a', 1],
    ]);
    expect(log).toEqual({ read: 3, released: 1 });
  });

  test('an error does not wait for rows that need no reading', () => {
    const first = new Subject();
    const seen = watch(form()(first, upTo(30), upTo(30)), () => first.error(boom));
    first.next(0);
    expect(seen).toMatchObject({ values: [[0, 0, 0]], end: boom });
  });
});
