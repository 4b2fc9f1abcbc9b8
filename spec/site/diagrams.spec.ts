// A diagram says what happened, and its alt text says the same.
import { readdirSync } from 'node:fs';
import { record } from '../../tools/diagrams/record';
import { evaluate } from '../../tools/site/playground/evaluate';
import { formFrom } from '../../tools/site/playground/form';

const outcomeOf = (query) => evaluate(formFrom(new URLSearchParams(query)));
const drawingOf = (query) => outcomeOf(query).drawing;
const scenariosIn = (file) => jest.requireActual(`../../marbles/${file}`).default;

const keyed = { operator: 'batchByTime', source: '-1-2-5-3-6-9-2-|', key: '(x) => x % 2' };
const unsorted = { operator: 'mergeSortedBy', A: '-3---9|', B: '--5-2--|' };

test.each([
  ['a key', keyed, 'key 1: 0–4 [1, 3] at 9', '>key 1: 0–4 [1, 3]<'],
  ['a late value that fails a batch', keyed, '2 at 13 (late, dropped)', 'late: out of order'],
  ['one that is dropped', { ...keyed, outOfOrder: "'drop'" }, '2 at 13 (late, dropped)', 'in dropped late'],
  ['one that fails a merge', unsorted, '2 at 4 (late, dropped)', 'in dropped late'],
  ['one that a merge emits', { ...unsorted, outOfOrder: "'emit'" }, '2 at 4 (late, held until 5)', 'in late'],
  [
    'one that fails a join',
    { operator: 'joinSortedBy', A: '-3-4-3|', B: '9|' },
    '3 at 5 (late',
    'in dropped late',
  ],
  [
    'an error at the time of unsubscribing',
    { operator: 'batchCount', source: '-a-b-#', unsubscribe: '5' },
    'not heard: fails at 5',
    'error unheard',
  ],
  [
    'a value at the time of an error',
    { operator: 'mergeSortedBy', A: '-1-#', B: '---2-|' },
    'nothing; not heard: 2 at 3',
    '<g class="unheard">',
  ],
  [
    'the same for each output',
    { operator: 'partitionOnce', source: '-1-3|', unsubscribe: '3' },
    'not heard: 3 at 3',
    '<g class="unheard">',
  ],
  ['flushOn', { operator: 'batchCount', flushOn: '--f' }, 'flushOn: f at 2.', '>flushOn<'],
])('%s', (_, query, told, drawn) => {
  const { alt, svg } = drawingOf(query);
  expect(alt).toContain(told);
  expect(svg).toContain(drawn);
});

test.each([
  [{ operator: 'batchCount', source: 'a', maxWait: '' }, 'a at 0 (still held)'],
  [{ operator: 'splitWhen', source: '102' }, '0 at 1 (dropped), 2 at 2 (still held)'],
  [{ operator: 'splitWhen', source: '10' }, '0 at 1 (dropped).'],
  [{ operator: 'mergeSortedBy', A: '31', B: '-' }, '3 at 0 (still held), 1 at 1 (still held)'],
  [{ operator: 'interleave', A: 'abc', B: '-', stopOnShortest: 'true' }, 'c at 2 (still held)'],
  [{ operator: 'pull', source: '----1', resumeAt: '' }, '1 at 4 (still held)'],
  [{ operator: 'takeSmallest', source: '123' }, '2 at 1 (still held), 3 at 2 (dropped)'],
])('at the end of an endless input, %j has %s', (query, told) => {
  const { alt, svg } = drawingOf(query);
  expect(alt).toContain(told);
  expect(svg.includes('class="in dropped"')).toBe(told.includes('dropped'));
});

test.each([
  ['#', 'error'],
  ['|', 'complete'],
])('the ending %s of the output stands under that of the source', (ending, style) => {
  const { svg } = drawingOf({
    operator: 'batchCount',
    size: '9',
    maxWait: '',
    source: `-a-b-c-d-e-f-g-${ending}`,
  });
  const [source, output] = [...svg.matchAll(new RegExp(`class="${style}" d="M (\\S+)`, 'g'))].map(
    ([, x]) => x,
  );
  expect(source).toBeDefined();
  expect(output).toBe(source);
});

test('an error names the lane', () => {
  expect(drawingOf(unsorted).error).toContain('input B is out of order');
  expect(drawingOf({ ...unsorted, operator: 'mergeSortedAll', outer: '(BA|)' }).error).toContain('input B');
});

test('time may pass after an ending, and a duration needs its spaces', () => {
  expect(outcomeOf({ operator: 'batchCount', source: '-a-|--' }).faults).toEqual({});
  expect(outcomeOf({ operator: 'interleaveAll', outer: 'A 5ms|' }).faults.outer).toContain(
    'each side of 5ms',
  );
});

test.each([
  ['batchCount', 'batchCount'],
  ['splitWhen', 'splitWhen'],
  ['mergeSortedBy', 'mergeSorted'],
  ['interleaveAll', 'interleave'],
  ['fallbackIfEmptyFactory', 'fallbackIfEmptyFactory'],
  // The first that has a lane for each output.
  ['partitionOnce', 'partitionOnce', 1],
])("the playground opens %s on its page's first diagram", (operator, file, ...[position = 0]) => {
  const { inputs, outputs } = record(scenariosIn(file)[position]);
  const frames = [...inputs, ...outputs].flatMap(({ marks }) => marks.map(({ frame }) => frame));
  expect(
    drawingOf({ operator })
      .alt.match(/(?<= at )\d+/g)
      .map(Number),
  ).toEqual(frames);
});

test('a scenario that refuses or drops a late value marks it', () => {
  const scenarios = readdirSync('marbles').flatMap(scenariosIn);
  const hasLate = ({ call, error }) => /outOfOrder/.test(call) || error?.name === 'OutOfOrderError';
  const marksLate = (scenario) =>
    record(scenario).inputs.some(({ marks }) => marks.some(({ isLate }) => isLate));
  expect(scenarios.filter((scenario) => hasLate(scenario) && !marksLate(scenario))).toEqual([]);
});
