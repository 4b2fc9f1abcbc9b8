import type { Lane, Mark, Trace } from '../../diagrams/trace';
import { type Dialect, dialects, type Tests } from './dialects';
import { unwrap } from './distinct';
import { codeOf, type Setup } from './form';
import { between, marblesOf } from './marbles';

/** Those whose tests are known to compile and pass. */
export const testable = [
  'batchCount',
  'splitWhen',
  'mergeSortedBy',
  'interleaveAll',
  'partitionOnce',
  'fallbackIfEmptyFactory',
  'mergeSorted',
  'mergeSortedAll',
  'interleave',
  'interleaveWith',
];

const quote = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;
const list = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(', ');

function literal(marble: unknown): string {
  const value = unwrap(marble);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  return typeof value === 'string' ? quote(value) : String(value);
}

/** A declaration that has marbles, which will be lined up with the others. They start at the frame `from`. */
type MarbleLine = [before: string, marbles: string, after: string, from?: number];

function lineUp(lines: MarbleLine[]): string[] {
  const column = Math.max(...lines.map(([before]) => before.length));
  return lines.map(
    ([before, marbles, after, from = 0]) =>
      before + quote(' '.repeat(column - before.length + from) + marbles) + after,
  );
}

/** Declares what the marbles stand for, if any is not just itself, and gives the call in a form that takes them. */
function typedValues(setup: Setup): { values?: string; call: string } {
  const typed = [
    ...new Set(
      Object.values(setup.inputs)
        .join('')
        .match(/[a-z\d]/g),
    ),
  ].sort();
  const [hasDigits, hasLetters] = [/\d/, /[a-z]/].map((kind) => typed.some((sign) => kind.test(sign)));
  let call = codeOf(setup);
  if (hasLetters || !hasDigits) call = call.replace(/\bx(?= [%>])/g, 'Number(x)');
  // Otherwise TypeScript takes it for a type guard, and the values no longer fit the first output.
  if (setup.operator === 'partitionOnce') call = call.replace('(x) => x === 0', '(x): boolean => x === 0');
  if (!hasDigits && !call.includes('=> x === 0')) return { call };
  const entries = typed.map((sign) => `${sign}: ${/\d/.test(sign) ? sign : quote(sign)}`).join(', ');
  return {
    call,
    values: `const values${hasDigits ? '' : ': Record<string, string | number>'} = { ${entries} };`,
  };
}

/** An output's marbles, and what they stand for if they are arrays. `undefined` if marbles cannot say it. */
function expectedOf(marks: Mark[], setup: Setup): { marbles: string; arrays?: string } | undefined {
  const arrays = [
    ...new Set(marks.filter(({ value }) => Array.isArray(value)).map(({ value }) => literal(value))),
  ];
  const typed = Object.values(setup.inputs).join('');
  const letters = [...'abcdefghijklmnopqrstuvwxyz'].filter((letter) => !typed.includes(letter));
  if (arrays.length > letters.length) return undefined;
  const names = letters.slice(-Math.max(3, arrays.length));

  const signOf = ({ kind, value }: Mark): string => {
    if (kind !== 'value') return kind === 'error' ? '#' : '|';
    return Array.isArray(value) ? names[arrays.indexOf(literal(value))] : String(value);
  };
  const marbles = marblesOf(marks.map((mark) => ({ frame: mark.frame, sign: signOf(mark) })));
  if (!marbles || arrays.length === 0) return marbles ? { marbles } : undefined;
  return { marbles, arrays: `{ ${arrays.map((array, i) => `${names[i]}: ${array}`).join(', ')} }` };
}

function writeTest(setup: Setup, trace: Trace, dialect: Dialect): string {
  const { operator, inputs, settings } = setup;
  const { prefix } = dialect;
  const { values, call } = typedValues(setup);
  const marbles: MarbleLine[] = [];
  const checks: string[] = [];
  const lists: string[] = [];
  const afterFlush: string[] = [];

  const subscriptionChecks = Object.keys(inputs)
    // The outer stream emits the others, so it is declared after them.
    .sort((a, b) => Number(a === 'outer') - Number(b === 'outer'))
    .map((name) => {
      const spans = trace.inputs.flatMap((lane) => (lane.name === name && lane.span ? [lane.span] : []));
      const meaning = name === 'outer' ? ', { A, B }' : values ? ', values' : '';
      marbles.push([`const ${name} = ${prefix}cold(`, inputs[name] || '-', `${meaning});`, spans[0]?.[0]]);
      const windows = spans.map((span) => between(...span));
      if (spans.length !== 1) return dialect.expectSubscriptions(name, `[${windows.map(quote).join(', ')}]`);
      marbles.push([`const ${name}Subs = `, windows[0], ';']);
      return dialect.expectSubscriptions(name, `${name}Subs`);
    });

  const leaves = settings.unsubscribe !== undefined && 'unsubscribe';
  if (leaves) marbles.push([`const ${leaves} = `, between(0, settings.unsubscribe), ';']);

  function checkOutput({ name, marks }: Lane): void {
    const failure = marks.find(({ value }) => value instanceof Error)?.label;
    const said = expectedOf(marks, setup);
    const { marbles: text, arrays } =
      said ??
      expectedOf(
        marks.filter(({ kind }) => kind !== 'value'),
        setup,
      )!;
    const expected = name === 'output' ? 'expected' : `${name}Expected`;
    marbles.push([`const ${expected} = `, text, ';']);

    const hasValues = said && marks.some(({ kind }) => kind === 'value');
    const meaning = arrays ?? (hasValues && values ? 'values' : failure && 'undefined');
    const outcome = list(
      expected,
      meaning,
      failure && `expect.objectContaining({ name: ${quote(failure)} })`,
    );
    if (said) return void checks.push(dialect.expectOutput(list(name, leaves), outcome));

    const timed = marks
      .filter(({ kind }) => kind === 'value')
      .map(({ frame, value }) => `[${frame}, ${literal(value)}]`);
    lists.push(
      `// Marbles cannot say the values of ${name}, so they are listed with their times.`,
      `const ${name}Values: unknown[] = [];`,
      `const ${name}Ending = ${name}.pipe(`,
      `  tap((value) => ${name}Values.push([${prefix}scheduler.now(), value])),`,
      '  ignoreElements(),',
      ');',
    );
    checks.push(dialect.expectOutput(list(`${name}Ending`, leaves), outcome));
    afterFlush.push(`expect(${name}Values).toEqual([${timed.join(', ')}]);`);
  }
  trace.outputs.forEach(checkOutput);

  const isListed = lists.length > 0;
  const paragraphs = [
    [values ?? [], lineUp(marbles)].flat(),
    [call.startsWith('const') ? call : `const output = ${call};`, ...lists],
    [...checks, ...subscriptionChecks, ...(isListed ? [`${prefix}flush();`, ...afterFlush] : [])],
  ];
  const body = paragraphs
    .filter((lines) => lines.length > 0)
    .flatMap((lines, i) => (i > 0 ? ['', ...lines] : lines));
  const helpers = ['cold', 'expectObservable', 'expectSubscriptions', ...(isListed ? ['flush'] : [])];
  return [
    `import { ${operator} } from 'more-rxjs/${operator}';`,
    ...(isListed ? ["import { ignoreElements, tap } from 'rxjs';"] : []),
    dialect.imports,
    '',
    ...dialect.wrap(quote(`${operator} runs as drawn`), body, helpers),
    '',
  ].join('\n');
}

/** The test of what is drawn, in each dialect. */
export function writeTests(setup: Setup, trace: Trace): Tests | undefined {
  if (!testable.includes(setup.operator)) return undefined;
  return {
    TestScheduler: writeTest(setup, trace, dialects.TestScheduler),
    'rxjs-marbles': writeTest(setup, trace, dialects['rxjs-marbles']),
  };
}
