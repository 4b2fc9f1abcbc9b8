import { PassThrough, Readable } from 'node:stream';
import { BufferLimitError, mergeSorted, readLines, splitLines, splitText } from 'more-rxjs';
import { from, identity, map, of, range, Subject } from 'rxjs';
import { pinEach } from '../support/pin';
import { boom, iterated, settle, upTo, valuesOf, watch } from '../support/streams';

const utf8 = (text) => Buffer.from(text);
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const bytes = (...list) => Uint8Array.from(list);

/** The whole in every three chunks, empty ones too, and in chunks of one. */
function* everyCut(whole) {
  for (let i = 0; i <= whole.length; i++) {
    for (let j = i; j <= whole.length; j++) yield [whole.slice(0, i), whole.slice(i, j), whole.slice(j)];
  }
  yield upTo(whole.length).map((i) => whole.slice(i, i + 1));
}

function expectAtEveryCut(whole, operator, values, end = 'complete') {
  for (const chunks of everyCut(whole)) {
    const seen = watch(from(chunks).pipe(operator));
    expect({ chunks, values: seen.values, end: seen.end }).toEqual({ chunks, values, end });
  }
}

const undecodable = (encoding, operator = 'splitLines') =>
  new TypeError(
    `${operator}: the bytes are not valid ${encoding}; for text, set encoding, or fatal: false; for binary data, which any decoding changes, use splitWhen`,
  );

describe.each([
  ['splitLines', splitLines],
  ['splitText', (options) => splitText('\n', options)],
])('%s', (name, create) => {
  const values = { n: '\n', e: '', x: 'ab' };
  const tooLong = { values, error: new BufferLimitError(name, 2, 'a separator', 'maxLength') };
  // prettier-ignore
  pinEach([
    ['an empty source', create(), '--|', name === 'splitText' ? '--(e|)' : '--|', '^-!', { values }],
    ['a source that never ends', create(), 'abnc', '--x', '^', { values }],
    ['an error drops the unfinished piece', create(), 'abnc#', '--x-#', '^---!', { values }],
    ['unsubscription', create(), 'abnc-n|', '--x', '^---!', { values, observed: '^---!' }],
    ['maxLength', create({ maxLength: 2 }), 'abnabc|', '--x--#', '^----!', tooLong],
  ]);

  test.each([
    [5, 'number), got 5'],
    [null, 'object), got null'],
    [[97], 'object), got Array [97]'],
  ])('a chunk of %p is a TypeError', (chunk, shown) => {
    expect(watch(of(chunk).pipe(create())).end).toStrictEqual(
      new TypeError(
        `${name}: a chunk must be a string, an ArrayBuffer or a view of one, such as a Uint8Array (not this ${shown}`,
      ),
    );
  });

  test('a chunk may be a buffer, or any view of one', () => {
    const { buffer } = bytes(...utf8('..ab..'));
    const shared = new SharedArrayBuffer(1);
    new Uint8Array(shared).fill(99);
    const chunks = [bytes(122).buffer, new DataView(buffer, 2, 2), new Uint16Array(buffer, 2, 1), shared];
    expect(valuesOf(from(chunks).pipe(create()))).toEqual(['zababc']);
  });

  test.each([
    ['truncate', ['ab', 'ab', '', 'a', '\u{1f600}', 'la']],
    ['drop', ['ab', '']],
  ])('tooLong: %s, wherever the chunks are cut, and with no half character', (tooLong, pieces) => {
    expectAtEveryCut('abcd\nab\n\na\u{1f600}\n\u{1f600}z\nlast', create({ maxLength: 2, tooLong }), pieces);
  });

  test('one 30 MB piece, in chunks of 100 characters', () => {
    const chunk = 'x'.repeat(99) + 'y';
    const pieces = valuesOf(
      range(0, 300_000).pipe(
        map(() => chunk),
        create(),
      ),
    );
    expect(pieces.length === 1 && pieces[0] === chunk.repeat(300_000)).toBe(true);
  });

  test('an endless piece is refused at 2^26 characters', () => {
    const chunk = 'x'.repeat(2 ** 20);
    const { end } = watch(
      range(0, 65).pipe(
        map(() => chunk),
        create(),
      ),
    );
    expect(end.message).toBe(
      `${name}: maxLength of 67108864 exceeded while waiting for a separator; raise it, or set tooLong`,
    );
  });
});

describe('splitLines, wherever the chunks are cut', () => {
  const text = 'é\r\n\n€\r\r\u{1f600}\u2028\ufeff\n\rz';
  const lines = ['é', '', '€', '', '\u{1f600}\u2028\ufeff', '', 'z'];

  test.each([
    ['text', text],
    ['text with a BOM', `\ufeff${text}`],
    ['UTF-8', utf8(text)],
    ['UTF-8 with a BOM', utf8(`\ufeff${text}`)],
    ['UTF-16LE with a BOM', utf16le(`\ufeff${text}`)],
    ['UTF-16BE with a BOM', utf16be(`\ufeff${text}`)],
  ])('%s', (_, whole) => expectAtEveryCut(whole, splitLines(), lines));

  test.each([['a\n'], ['a\r'], ['a\r\n']])('no empty line after a final %j', (whole) => {
    expectAtEveryCut(whole, splitLines(), ['a']);
  });

  test('only the first BOM is dropped', () => {
    expectAtEveryCut(utf8('\ufeff\ufeffa'), splitLines(), ['\ufeffa']);
    expectAtEveryCut(utf8('\ufeff'), splitLines(), []);
  });

  test.each([
    ['utf-16le', utf16le(text), lines],
    ['windows-1252', bytes(0xff, 0x80, 10, 0xe9), ['ÿ€', 'é']],
    ['windows-1252', bytes(0xfe), ['þ']],
    ['shift_jis', bytes(0x93, 0xfa, 10, 0x96, 0x7b), ['日', '本']],
    ['windows-1252', utf8('\ufeffé'), ['é']],
    ['utf-16le', utf16be('\ufeffé'), ['é']],
  ])('encoding %s, which a BOM overrules: %#', (encoding, whole, expected) => {
    expectAtEveryCut(whole, splitLines({ encoding }), expected);
  });

  test.each([
    ['a bad byte', 'utf-8', bytes(0xc3, 0xa9, 10, 98, 0xe9, 10, 99), 'b\ufffd', 'c'],
    ['an unfinished character', 'utf-8', bytes(0xc3, 0xa9, 10, 0xe2, 0x82), '\ufffd'],
    ['a lone surrogate', 'utf-16le', utf16le('\ufeffé\n\udc00\nc'), '\ufffd', 'c'],
    ['an odd byte', 'utf-16le', bytes(0xff, 0xfe, 0xe9, 0, 10, 0, 99), '\ufffd'],
  ])('%s is an error after the lines before it, unless fatal is false', (_, encoding, whole, ...rest) => {
    expectAtEveryCut(whole, splitLines(), ['é'], undecodable(encoding));
    expectAtEveryCut(whole, splitLines({ fatal: false }), ['é', ...rest]);
  });

  test('maxLength applies to whole lines too', () => {
    const error = new BufferLimitError('splitLines', 2, 'a separator', 'maxLength');
    expectAtEveryCut('ab\r\nabc\n', splitLines({ maxLength: 2 }), ['ab'], error);
  });
});

describe('splitLines', () => {
  test('known answer: a line ended by CR does not wait for the next chunk', () => {
    const source = new Subject();
    const seen = watch(source.pipe(splitLines()));
    source.next('a\r');
    expect(seen.values).toEqual(['a']);
    source.next('\nb');
    source.complete();
    expect(seen.values).toEqual(['a', 'b']);
  });

  test('known answer: a character across chunks', () => {
    expect(valuesOf(of(bytes(0xe2, 0x82), bytes(0xac, 0x0a)).pipe(splitLines()))).toEqual(['€']);
  });

  test('text and bytes may be mixed, but not inside a character', () => {
    expect(valuesOf(of('a', bytes(0xc3), '', bytes(0xa9), 'b').pipe(splitLines()))).toEqual(['aéb']);
    expect(watch(of(bytes(0xc3), 'b', bytes(0xa9)).pipe(splitLines())).end).toEqual(undecodable('utf-8'));
  });

  test('a chunk of any size, with characters across its slices', () => {
    const line = '€'.repeat(50_000);
    expect(valuesOf(of(utf8(`${line}\n${line}`)).pipe(splitLines()))).toEqual([line, line]);
  });

  test('a producer may reuse its buffer', () => {
    const buffer = Buffer.alloc(1);
    expect(
      valuesOf(
        from(utf8('€')).pipe(
          map((byte) => buffer.fill(byte)),
          splitLines(),
        ),
      ),
    ).toEqual(['€']);
  });
});

describe('splitText', () => {
  test.each([
    ['a--b---c--', '--'],
    ['aaaaa', 'aa'],
    ['abababcab', 'ababc'],
    [',', ','],
    ['a\r\n\r\nb\r\n', '\r\n\r\n'],
    ['x€€y€', '€€'],
  ])('%j by %j is String.split, wherever the chunks are cut', (text, separator) => {
    expectAtEveryCut(text, splitText(separator), text.split(separator));
    expectAtEveryCut(utf8(`\ufeff${text}`), splitText(separator), text.split(separator));
  });

  test.each([['é'], ['€'], ['\u{1f600}']])(
    'a piece goes as soon as the last byte of %s has come',
    (separator) => {
      const source = new Subject();
      const seen = watch(source.pipe(splitText(separator)));
      source.next(utf8(`a${separator}`));
      expect(seen.values).toEqual(['a']);
    },
  );

  test('the start of a separator does not count towards maxLength', () => {
    expectAtEveryCut('ab---cd', splitText('---', { maxLength: 2 }), ['ab', 'cd']);
  });
});

describe('readLines', () => {
  const chunks = [utf8('one\r'), utf8('\ntw'), utf8('o')];
  test.each([
    ['an array', () => chunks],
    ['a Node stream', () => Readable.from(chunks)],
    ['a web stream', () => Readable.toWeb(Readable.from(chunks))],
  ])('reads %s', async (_, create) => {
    expect(await iterated(readLines(create()))).toEqual({ values: ['one', 'two'], end: 'complete' });
  });

  test('the lines before a bad byte come before the error, wherever the chunks are cut', async () => {
    for (const cut of everyCut(bytes(97, 10, 0xe9, 10))) {
      expect(await iterated(readLines(cut))).toEqual({
        values: ['a'],
        end: undecodable('utf-8', 'readLines'),
      });
      expect((await iterated(readLines(cut, { encoding: 'latin1' }))).values).toEqual(['a', 'é']);
    }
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

test('a line of thousands of chunks is whole, and leaves nothing for the next', () => {
  const chunks = upTo(2500).map(String);
  expect(valuesOf(from([...chunks, '\nb']).pipe(splitLines()))).toEqual([chunks.join(''), 'b']);
});

test('readLines takes a web stream that is not iterable, as in Safari', async () => {
  const stream = new Response('a').body;
  const lines = readLines({ getReader: () => stream.getReader() });
  expect(await lines[Symbol.asyncIterator]().next()).toEqual({ done: false, value: 'a' });
});

test('a line end is not held back by a bad byte before it', () => {
  const source = new Subject();
  const seen = watch(source.pipe(splitLines({ fatal: false })));
  source.next(bytes(0xe9, 10));
  expect(seen.values).toEqual(['\ufffd']);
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
