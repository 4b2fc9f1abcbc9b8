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

test.each(['except', 'intersect'])(
  '%s refuses an input of lists, unless the values or a key can match those',
  (name) => {
    const calls = {
      'names$.pipe(OP(request))': true,
      'names$.pipe(OP(of(list), { maxBuffer: 9 }))': true,
      'names$.pipe(OP(maybe))': true,
      'names$.pipe(OP(fetch("/").then((response) => response.json() as Promise<string[]>)))': true,
      'names$.pipe(OP(get<string[]>()))': true,
      'names$.pipe(OP(list))': false,
      'names$.pipe(OP([]))': false,
      'names$.pipe(OP(JSON.parse("[]")))': false,
      'names$.pipe(OP([JSON.parse("1")]))': false,
      'names$.pipe(OP(of(list), String))': false,
      'of(list).pipe(OP(request))': false,
      'of(list, "a").pipe(OP(request))': false,
      'of<unknown>(list).pipe(OP(request))': false,
      'OP(request)': false,
      '<T>(source$: Observable<T>, other: T[]) => source$.pipe(OP(other))': false,
      '<T>(source$: Observable<T>, other$: Observable<T>) => source$.pipe(OP(other$))': false,
    };
    const prelude = `${PRELUDE} import { ${name} as OP } from 'more-rxjs';
    declare const names$: Observable<string>, list: string[], request: Promise<string[]>;
    declare const maybe: Promise<string[] | null>, get: <T>() => Observable<T>;`;
    const { program, files } = compile(Object.keys(calls).map((call) => prelude + call));
    const verdicts = files.map((file) =>
      program
        .getSemanticDiagnostics(file)
        .map(({ messageText }) => /mergeAll/.test(ts.flattenDiagnosticMessageText(messageText, ''))),
    );
    expect(Object.fromEntries(Object.keys(calls).map((call, i) => [call, verdicts[i]]))).toEqual(
      Object.fromEntries(Object.entries(calls).map(([call, fails]) => [call, fails ? [true] : []])),
    );
  },
);
