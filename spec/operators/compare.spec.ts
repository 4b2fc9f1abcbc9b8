import * as more from 'more-rxjs';
import { from } from 'rxjs';
import { watch } from '../support/streams';

const compare = (a, b) => a - b;
const key = (x) => x;

describe.each([
  ['joinSorted', ([a, b]) => more.joinSorted([[a], [b]], key, { compare })],
  ['mergeSorted', ([a, b]) => more.mergeSorted([[a], [b]], key, { compare })],
  ['sortWithin', (keys) => from(keys).pipe(more.sortWithin(key, { compare }))],
  ['takeSmallest', (keys) => from(keys).pipe(more.takeSmallest(1, { compare }))],
])('a compare that gives NaN, in %s,', (name, create) => {
  test('known answer: is a RangeError', () => {
    const { end } = watch(create(['x', 'y']));
    expect(end).toBeInstanceOf(RangeError);
    expect(end.message).toMatch(
      new RegExp(`^${name}: the result of compare must be a number, got NaN for the keys "[xy]" and "[xy]"$`),
    );
  });

  test.each([Infinity, 'x', NaN])('is a tie if both keys are %p', (same) => {
    expect(watch(create([same, same])).end).toBe('complete');
  });
});
