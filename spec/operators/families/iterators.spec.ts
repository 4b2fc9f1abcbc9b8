import { pull } from 'more-rxjs';
import * as more from 'more-rxjs';
import { map } from 'rxjs';
import { boom, pullable, settle } from '../../support/streams';

test.each([
  ['toAsyncIterable', (input) => more.toAsyncIterable(pull(input))],
  ['deferIterable', (input) => more.deferIterable(() => input)],
  ['readLines', (input) => more.readLines(more.toAsyncIterable(pull(input).pipe(map((n) => `${n}\n`))))],
])('throw on the iterator of %s releases the input, and rejects with that error', async (_, create) => {
  const log = { read: 0, released: 0 };
  const iterator = create(pullable['async iterable'](log))[Symbol.asyncIterator]();
  await iterator.next();
  await expect(iterator.throw(boom)).rejects.toBe(boom);
  await settle();
  expect([log.released, await iterator.next()]).toEqual([1, { done: true, value: undefined }]);
});
