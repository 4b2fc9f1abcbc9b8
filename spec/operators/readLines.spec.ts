import { PassThrough, Readable } from 'node:stream';
import { mergeSorted, readLines } from 'more-rxjs';
import { identity } from 'rxjs';
import { bytes, undecodable, utf8 } from '../support/chunks';
import { boom, iterated, settle, watch } from '../support/streams';

describe('readLines', () => {
  const chunks = [utf8('one\r'), utf8('\ntw'), utf8('o')];
  test.each([
    ['an array', () => chunks],
    ['a Node stream', () => Readable.from(chunks)],
    ['a web stream', () => Readable.toWeb(Readable.from(chunks))],
  ])('reads %s', async (_, create) => {
    expect(await iterated(readLines(create()))).toEqual({ values: ['one', 'two'], end: 'complete' });
  });

  test('the lines of the chunks before a bad byte come before the error', async () => {
    expect(await iterated(readLines([bytes(97, 10), bytes(0xe9, 10)]))).toEqual({
      values: ['a'],
      end: undecodable('utf-8', 'readLines'),
    });
  });

  test('a chunk is read only when no line is left', async () => {
    const source = ['a\nb\n', 'c\n'].values();
    const next = jest.spyOn(source, 'next');
    const lines = readLines(source)[Symbol.asyncIterator]();
    await lines.next();
    await lines.next();
    expect(next).toHaveBeenCalledTimes(1);
  });

  test('leaving stops a stream at once, though a read is pending, and gives no half line', async () => {
    const stream = new PassThrough();
    stream.write('half');
    const lines = readLines(stream)[Symbol.asyncIterator]();
    const pending = lines.next();
    await settle();
    await lines.return();
    expect([stream.destroyed, await pending]).toEqual([true, { done: true, value: undefined }]);
  });

  test('a merge of lines releases the other files when one fails', async () => {
    const [a, b] = [new PassThrough(), new PassThrough()];
    const seen = watch(mergeSorted([readLines(a), readLines(b)], identity));
    b.destroy(boom);
    await settle();
    expect([seen.end, a.destroyed]).toEqual([boom, true]);
  });
});

test('readLines takes a web stream that is not iterable, as in Safari', async () => {
  const stream = new Response('a').body;
  const lines = readLines({ getReader: () => stream.getReader() });
  expect(await lines[Symbol.asyncIterator]().next()).toEqual({ done: false, value: 'a' });
});

test.each([
  [new File(['a'], 'a.csv'), 'file.stream()'],
  [new Blob(['a']), 'blob.stream()'],
  [new Response('a'), 'response.body'],
])('readLines of what only has a stream says how to get that: %#', (given, hint) => {
  expect(() => readLines(given)).toThrow(
    `readLines: chunks must be an iterable or stream of chunks (pass ${hint}), got`,
  );
});
