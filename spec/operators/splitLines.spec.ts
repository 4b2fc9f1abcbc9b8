import { BufferLimitError, splitLines } from 'more-rxjs';
import { from, map, of, Subject } from 'rxjs';
import drawn from '../../marbles/splitLines';
import { bytes, everyCut, expectAtEveryCut, undecodable, utf16be, utf16le, utf8 } from '../support/chunks';
import { upTo, valuesOf, watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

describe('splitLines, wherever the chunks are cut', () => {
  const text = 'é\r\n\n€\r\r\u{1f600}\u2028\ufeff\n\rz';
  const lines = ['é', '', '€', '', '\u{1f600}\u2028\ufeff', '', 'z'];

  test.each([
    ['text', text],
    ['text with a BOM', `\ufeff${text}`],
    ['UTF-8', utf8(text)],
    ['UTF-8 with a BOM', utf8(`\ufeff${text}`)],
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
    ['utf-16le', utf16le(`\ufeff${text}`), lines],
    ['utf-16be', utf16be(`\ufeff${text}`), lines],
    ['gb18030', bytes(0x84, 0x31, 0x95, 0x33, 0x94, 0x39, 0xfc, 0x36, 10, 0xd6, 0xd0), ['\u{1f600}', '中']],
    ['windows-1252', bytes(0xff, 0xfe, 0x61, 0x62, 0x0a, 0x80), ['ÿþab', '€']],
  ])('encoding %s: %#', (encoding, whole, expected) => {
    expectAtEveryCut(whole, splitLines({ encoding }), expected);
  });

  test.each([
    ['a bad byte', 'utf-8', bytes(0xc3, 0xa9, 10, 98, 0xe9, 10, 99), 'b\ufffd', 'c'],
    ['an unfinished character', 'utf-8', bytes(0xc3, 0xa9, 10, 0xe2, 0x82), '\ufffd'],
    ['a lone surrogate', 'utf-16le', utf16le('\ufeffé\n\udc00\nc'), '\ufffd', 'c'],
    ['an odd byte', 'utf-16le', bytes(0xff, 0xfe, 0xe9, 0, 10, 0, 99), '\ufffd'],
  ])('%s is an error, unless fatal is false', (_, encoding, whole, ...rest) => {
    for (const chunks of everyCut(whole)) {
      const { values, end } = watch(from(chunks).pipe(splitLines({ encoding })));
      expect([values, end]).toEqual([['é'].slice(0, values.length), undecodable(encoding)]);
    }
    expectAtEveryCut(whole, splitLines({ encoding, fatal: false }), ['é', ...rest]);
  });

  test('UTF-16 with a BOM is an error that names its encoding', () => {
    expectAtEveryCut(utf16le('\ufeffa\nb'), splitLines(), [], undecodable('utf-8'));
    expect(undecodable('utf-8').message).toMatch(/encoding.*utf-16le/);
  });

  test('maxLength applies to whole lines too', () => {
    const error = new BufferLimitError(
      'splitLines',
      2,
      'a separator',
      'maxLength',
      '; raise it, or set tooLong',
    );
    expectAtEveryCut('ab\r\nabc\n', splitLines({ maxLength: 2 }), ['ab'], error);
  });
});

describe('splitLines', () => {
  test('a line ended by CR does not wait for the next chunk', () => {
    const source = new Subject();
    const seen = watch(source.pipe(splitLines()));
    source.next('a\r');
    expect(seen.values).toEqual(['a']);
    source.next('\nb');
    source.complete();
    expect(seen.values).toEqual(['a', 'b']);
  });

  test('a character across chunks', () => {
    expect(valuesOf(of(bytes(0xe2, 0x82), bytes(0xac, 0x0a)).pipe(splitLines()))).toEqual(['€']);
  });

  test('text and bytes may be mixed, but not inside a character', () => {
    expect(valuesOf(of('a', bytes(0xc3), '', bytes(0xa9), 'b').pipe(splitLines()))).toEqual(['aéb']);
    expect(watch(of(bytes(0xc3), 'b', bytes(0xa9)).pipe(splitLines())).end).toEqual(undecodable('utf-8'));
  });

  test('a chunk of any size', () => {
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

test('a line of thousands of chunks is whole, and leaves nothing for the next', () => {
  const chunks = upTo(2500).map(String);
  expect(valuesOf(from([...chunks, '\nb']).pipe(splitLines()))).toEqual([chunks.join(''), 'b']);
});

test('a line end is not held back by a bad byte before it', () => {
  const source = new Subject();
  const seen = watch(source.pipe(splitLines({ fatal: false })));
  source.next(bytes(0xe9, 10));
  expect(seen.values).toEqual(['\ufffd']);
});
