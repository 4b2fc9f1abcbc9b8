// The tests that the playground writes: they compile under strict, pass, and fail when the call is wrong.
import * as fc from 'fast-check';
import * as ts from 'typescript';
import { catalog } from '../../tools/site/playground/catalog';
import { evaluate } from '../../tools/site/playground/evaluate';
import { fieldsOf, formFrom, inputsOf } from '../../tools/site/playground/form';
import { testable } from '../../tools/site/playground/writeTests';

const testsOf = (query) => evaluate(formFrom(new URLSearchParams(query))).tests;

function run(code) {
  const { outputText } = ts.transpileModule(code, { compilerOptions: { module: ts.ModuleKind.CommonJS } });
  const bodies = [];
  new Function('exports', 'require', 'it', outputText)({}, jest.requireActual, (_, body) =>
    bodies.push(body),
  );
  expect(bodies).toHaveLength(1);
  bodies[0]();
}

function compileErrors(codes) {
  const files = new Map(codes.map((code, i) => [`${process.cwd()}/written${i}.ts`, code]));
  const options = {
    strict: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ['jest'],
    baseUrl: process.cwd(),
    paths: { 'more-rxjs': ['src/index.ts'], 'more-rxjs/*': ['src/index.ts'] },
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files].flatMap(([name, code]) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(name))
      .map(({ messageText }) => `${ts.flattenDiagnosticMessageText(messageText, '\n')}\n${code}`),
  );
}

const ending = fc.constantFrom('|', '|', '#', '', '|--');
const marbles = fc.constantFrom('0123456789', '0123456789', 'abc', 'a01').chain((signs) => {
  const value = fc.constantFrom(...signs);
  const group = fc.array(value, { minLength: 2, maxLength: 3 }).map((values) => `(${values.join('')})`);
  const step = fc.oneof(value, value, fc.constant('-'), fc.constant('--'), group, fc.constant(' 3ms '));
  return fc
    .tuple(fc.array(step, { maxLength: 9, size: 'max' }), ending)
    .map(([steps, end]) => steps.join('') + end);
});
const outer = fc
  .tuple(fc.constantFrom('(AB)', 'A-B-', '-B--A', 'A', '-'), ending)
  .map((parts) => parts.join(''));

function queriesOf(operator) {
  const entry = catalog[operator];
  const query = { operator: fc.constant(operator) };
  for (const name of Object.keys(inputsOf(entry))) {
    query[name] =
      name === 'outer' ? outer : name in entry.inputs ? marbles : fc.oneof(fc.constant(''), marbles);
  }
  for (const { name, choices, isOption } of fieldsOf(entry)) {
    const given = choices ? fc.constantFrom(...choices.map(({ code }) => code)) : fc.nat(9).map(String);
    query[name] = isOption ? fc.oneof({ arbitrary: fc.constant(''), weight: 3 }, given) : given;
  }
  return fc.record(query);
}

const seeded = testable.map((operator) => [
  operator,
  fc
    .sample(queriesOf(operator).map(testsOf).filter(Boolean), {
      seed: 7,
      numRuns: Number(process.env.RUNS ?? 40),
    })
    .flatMap(Object.values),
]);

test.each(seeded)('the tests of %s pass, on seeded inputs', (_, codes) => {
  for (const code of codes) {
    try {
      run(code);
    } catch (error) {
      throw new Error(`${code}\n${error.message}`, { cause: error });
    }
  }
});

test('they compile under strict, and cover each way to end', () => {
  const codes = seeded.flatMap(([, codes]) => codes);
  expect(compileErrors(codes).slice(0, 3)).toEqual([]);
  const kinds = [/#'/, /OutOfOrderError/, /const unsubscribe/, /Subs = ' *-*\^';/, /\(\[\]\)/, /flush\(\)/];
  expect(kinds.filter((kind) => !codes.some((code) => kind.test(code)))).toEqual([]);
});

test.each([
  [{ operator: 'batchCount' }, 'maxWait: 10', 'maxWait: 11'],
  [{ operator: 'splitWhen' }, 'flushOnComplete: false', 'flushOnComplete: true'],
  [{ operator: 'mergeSortedBy' }, '[B]', '[B], { maxWait: 4 }'],
  [{ operator: 'interleaveAll' }, 'interleaveAll()', 'interleaveAll({ segmentSize: 2 })'],
  [{ operator: 'partitionOnce' }, '=== 0', '=== 1'],
  [{ operator: 'fallbackIfEmptyFactory' }, '() => fallback', '() => source'],
  [{ operator: 'mergeSortedBy', A: '-1-3-5', B: '----24' }, '[B]', '[B], { maxWait: 3, outOfOrder: "drop" }'],
])('the test for %j fails with a wrong call', (query, right, wrong) => {
  for (const code of Object.values(testsOf(query))) {
    run(code);
    expect(() => run(code.replace(right, wrong))).toThrow(/deep equality/);
  }
});

test('groups that are too close for marbles are pinned by their times', () => {
  expect(testsOf({ operator: 'mergeSortedBy', A: '-1-3-5', B: '----24' }).TestScheduler).toContain(
    '[[4, 1], [4, 2], [5, 3], [5, 4]]',
  );
});

test.each(["a'b", 'a"b', 'a`${b}`', 'a\\', 'a\nb', "'); throw 1; ('"])('%j gives no test', (text) => {
  for (const name of ['source', 'flushOn', 'size', 'splitAfter', 'operator']) {
    expect(testsOf({ operator: 'batchCount', [name]: text })).toBeUndefined();
  }
});
