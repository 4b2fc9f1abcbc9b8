import * as ts from 'typescript';
import { compile } from './compile';

const PRELUDE = `
  import { interleaveAll, interleaveWith, orderedMap, partitionOnce, pull, splitWhen } from 'more-rxjs';
  import { merge, of, type Observable } from 'rxjs';
  declare const n$: Observable<number>;
`;

/** The mistake, a call that makes it, the start of the code that is underlined, and the message. */
// prettier-ignore
const mistakes = [
  ['a selector with no return', 'n$.pipe(partitionOnce((x) => x > 1, (a, b) => { merge(a, b); }))', '(a, b) =>', /'void' is not assignable to type 'Input<unknown>'/],
  ['the same with options', 'n$.pipe(partitionOnce((x) => x > 1, (a, b) => { merge(a, b); }, { replay: 1 }))', '(a, b) =>', /parameter of type 'Selector</],
  ['a misspelt option in a pipe', 'n$.pipe(partitionOnce((x) => x > 1, { replai: 1 }))', 'replai', /'replai' does not exist/],
  ['the same after a selector', 'n$.pipe(partitionOnce((x) => x > 1, (a, b) => merge(a, b), { replai: 1 }))', 'replai', /Did you mean to write 'replay'/],
  ['the same after a source', 'partitionOnce(n$, (x) => x > 1, { replai: 1 })', 'replai', /Did you mean to write 'replay'/],
  ['an async predicate', 'n$.pipe(partitionOnce(async (x) => x > 1, (a, b) => merge(a, b)))', 'async (x)', /'Promise<boolean>' is not assignable to type 'boolean'/],
  ['a wrong separator', "n$.pipe(splitWhen((x) => x > 1, { separator: 'keep' }))", '{ separator', /^Argument of type '\[\{ separator: "keep"; \}\]'[^]*property 'separator'[^]*"drop"/],
  ['a misspelt option of splitWhen', "n$.pipe(splitWhen((x) => x > 1, { seperator: 'end' }))", 'seperator', /Did you mean to write 'separator'/],
];

const { program, files } = compile(mistakes.map(([, call]) => PRELUDE + call));

describe('the one compile error points at the mistake', () => {
  mistakes.forEach(([mistake, , underlined, message], i) =>
    test(mistake, () => {
      const errors = program.getSemanticDiagnostics(files[i]).map(({ start, messageText }) => ({
        underlined: files[i].text.slice(start, start + underlined.length),
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      }));
      expect(errors).toEqual([{ underlined, message: expect.stringMatching(message) }]);
      expect(errors[0].message).not.toMatch(/predicate: never/);
    }),
  );
});

test('a string is no input', () => {
  const callsWith = (input) => [
    `n$.pipe(interleaveWith([${input}]))`,
    `of(${input}).pipe(interleaveAll())`,
    `n$.pipe(orderedMap(() => ${input}))`,
    `n$.pipe(partitionOnce((x) => x > 1, () => ${input}))`,
    `pull(${input})`,
  ];
  const { program, files } = compile(
    [...callsWith("'ad'"), ...callsWith("['ad']")].map((call) => PRELUDE + call),
  );
  const fails = files.map((file) => program.getSemanticDiagnostics(file).length > 0);
  expect(fails).toEqual([...Array(5).fill(true), ...Array(5).fill(false)]);
});
