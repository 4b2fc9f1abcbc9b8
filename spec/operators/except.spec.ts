import { BufferLimitError, except } from 'more-rxjs';
import { identity, NEVER, of, Subject, take } from 'rxjs';
import drawn from '../../marbles/except';
import { pinDrawn, pinPairs } from '../support/pin';
import { endless, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

describe('except', () => {
  const only = (options) => (A, B) => A.pipe(except(B, options));
  // prettier-ignore
  pinPairs([
    ['except ends without waiting, if all is ruled out', only(), ['-1|', '1'], '--|', ['^-!', '^-!']],
    ["the other input's error is the error", only(), ['1', '-#'], '-#', ['^!', '^!']],
    ['repeats in the other input are not held', only({ maxBuffer: 2 }), ['-----|', '1111'], '-----|', ['^----!', '^----!']],
    ['the limit, while the other input is silent', only({ maxBuffer: 1 }), ['12', '-'], '-#', ['^!', '^!'], { error: new BufferLimitError('except', 1, 'the other input') }],
    ['the limit, while the source is', only({ maxBuffer: 1 }), ['-', '12'], '-#', ['^!', '^!'], { error: new BufferLimitError('except', 1, 'the source') }],
    ['the keys that except has emitted count', only({ maxBuffer: 1 }), ['-12', '|'], '-1(2#)', ['^-!', '(^!)'], { error: new BufferLimitError('except', 1, 'the source') }],
  ]);

  test('no key is taken after the subscriber has left', () => {
    const [key, other] = [jest.fn(identity), new Subject()];
    watch(of(1, 2, 3).pipe(except(other, key), take(1)));
    other.complete();
    expect(key.mock.calls).toEqual([[1]]);
  });

  test('the other input is heard before an endless source', () => {
    expect(valuesOf(endless().pipe(except(of(0, 2)), take(2)))).toEqual([1, 3]);
    expect(watch(NEVER.pipe(except([1]))).end).toBe('open');
  });
});
