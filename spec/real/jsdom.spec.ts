/** @jest-environment jsdom */
import { TextDecoder } from 'node:util';
import { splitLines } from 'more-rxjs';
import { of } from 'rxjs';
import { valuesOf, watch } from '../support/streams';

test("under jsdom, text needs nothing, and bytes need Node's TextDecoder", () => {
  const lines = of(Uint8Array.of(97, 10, 98)).pipe(splitLines());
  expect(valuesOf(of('a\nb').pipe(splitLines()))).toEqual(['a', 'b']);
  expect(watch(lines).end.message).toBe('TextDecoder is not defined');
  Object.assign(globalThis, { TextDecoder });
  expect(valuesOf(lines)).toEqual(['a', 'b']);
});
