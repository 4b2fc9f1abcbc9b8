import { BufferLimitError, splitLines, splitText } from 'more-rxjs';
import { from, map, of, range } from 'rxjs';
import { bytes, expectAtEveryCut, utf8 } from '../../support/chunks';
import { pinEach } from '../../support/pin';
import { valuesOf, watch } from '../../support/streams';

describe.each([
  ['splitLines', splitLines],
  ['splitText', (options) => splitText('\n', options)],
])('%s', (name, create) => {
  const values = { n: '\n', e: '', x: 'ab' };
  const tooLong = {
    values,
    error: new BufferLimitError(name, 2, 'a separator', 'maxLength', '; raise it, or set tooLong'),
  };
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

  test('without flushOnComplete, half a character at the end is no error', () => {
    const cutOff = of(bytes(...utf8('a\nb\u20ac').slice(0, -1)));
    expect(watch(cutOff.pipe(create())).end).toBeInstanceOf(TypeError);
    expect(valuesOf(cutOff.pipe(create({ flushOnComplete: false })))).toEqual(['a']);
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
