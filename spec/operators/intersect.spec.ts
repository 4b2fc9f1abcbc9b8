import { intersect } from 'more-rxjs';
import { identity, of, Subject } from 'rxjs';
import drawn from '../../marbles/intersect';
import { pinDrawn, pinPairs } from '../support/pin';
import { pullable, settle, valuesOf, watch } from '../support/streams';

pinDrawn(drawn);

describe('intersect', () => {
  const both = (key) => (A, B) => A.pipe(intersect(B, key));
  // prettier-ignore
  pinPairs([
    ['intersect ends with its source, if nothing is in doubt', both(), ['-1-1|', '1'], '-1--|', ['^---!', '^---!']],
    ['a value in doubt holds up those after it', both(), ['12|', '2---|'], '----(2|)', ['^-!', '^---!']],
    ['a repeat in the other input brings no value back', both(), ['1---1|', '1-1'], '1----|', ['^----!', '^----!']],
    ['a key that was emitted is held once', both({ maxBuffer: 2 }), ['-1-2|', '1-2'], '-1-2|', ['^---!', '^---!']],
  ]);

  test('keys are equal as in a Set, and each is taken once', () => {
    const [object, key, other] = [{}, jest.fn(identity), new Subject()];
    const seen = watch(of(NaN, -0, {}, object).pipe(intersect(other, key)));
    [object, 0, NaN].forEach((x) => other.next(x));
    other.complete();
    expect([seen.values, key.mock.calls.length]).toEqual([[NaN, -0, object], 7]);
  });

  test.each(Object.entries(pullable))(
    'an endless %s is read only as far as a value needs',
    async (_, create) => {
      const log = { read: 0, released: 0 };
      const [source, other] = [new Subject(), create(log)];
      const seen = watch(source.pipe(intersect(other)));
      source.next(3);
      await settle();
      expect([seen.values, log.read - (other.readableLength ?? 0)]).toEqual([[3], 5]);
    },
  );

  test('values that are left out are not remembered', () => {
    // Room for the other input's key, and for one value that waits.
    expect(valuesOf(of(1, 2, 3, 4, 5, 6).pipe(intersect([6], { maxBuffer: 2 })))).toEqual([6]);
  });
});
