import { splitText } from 'more-rxjs';
import { Subject } from 'rxjs';
import drawn from '../../marbles/splitText';
import { expectAtEveryCut, utf8 } from '../support/chunks';
import { watch } from '../support/streams';
import { pinDrawn } from '../support/pin';

pinDrawn(drawn);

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
