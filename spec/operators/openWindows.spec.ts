// finishOnError, while another job is reading a window.
import { concurrentMap, createValve, orderedMap, pull } from 'more-rxjs';
import { concatMap, defer, from, NEVER, of, Subject, take, toArray, windowCount } from 'rxjs';
import { Clock, taking, timeline } from '../support/clock';
import { reportedTo } from '../support/reports';
import { boom, counted, explode, upTo, watch } from '../support/streams';

function saveWindows(operator) {
  const [valve, clock] = [createValve(), new Clock()];
  const source = counted(from(upTo(99)).pipe(concatMap((x) => taking(clock, 1, x))));
  const saved = [];
  const save = (window, index) =>
    window.pipe(
      toArray(),
      concatMap((rows) => taking(clock, 3, rows)),
      concatMap((rows) => (index === 0 ? explode() : (saved.push(rows), of(rows.length)))),
    );
  const log = timeline(
    clock,
    pull(source, { valve }).pipe(
      windowCount(8),
      operator(save, { concurrency: 3, finishOnError: true, valve }),
    ),
  );
  clock.advance(16);
  const released = source.released;
  clock.advance(999);
  return { log, saved, released, isOpen: valve.isOpen };
}

test('known answer: the open window is saved, and then the error is emitted', () => {
  const saved = [upTo(16).slice(8)];
  expect(saveWindows(concurrentMap)).toEqual({ log: ['8@19', 'boom@19'], saved, released: 1, isOpen: true });
  expect(saveWindows(orderedMap)).toEqual({ log: ['boom@19'], saved, released: 1, isOpen: true });
});

function failBeside(job, options) {
  const jobs = new Subject();
  const source = counted(jobs);
  const project = jest.fn((one) => one);
  const seen = watch(source.pipe(concurrentMap(project, { finishOnError: true, ...options })));
  jobs.next(job);
  jobs.next(defer(explode));
  return { jobs, source, seen, project };
}

test('the source is released at its next value, which is dropped', () => {
  const { jobs, source, seen, project } = failBeside(NEVER);
  expect(source.released).toBe(0);
  jobs.next(of(1));
  expect([source.released, project.mock.calls.length, seen.end]).toEqual([1, 2, 'open']);
});

test('or when those jobs have ended, though others go on', () => {
  const [jobs, window] = [new Subject(), new Subject()];
  const source = counted(jobs);
  const project = (job) => (job === 'slow' ? NEVER : job === 'bad' ? explode() : job);
  watch(source.pipe(concurrentMap(project, { finishOnError: true })));
  [window.pipe(take(1)), 'slow', 'bad'].forEach((job) => jobs.next(job));
  expect(source.released).toBe(0);
  window.next(1);
  expect(source.released).toBe(1);
});

test('and at once if the failed job was the only such job', () => {
  expect(failBeside(new Promise(() => {})).source.released).toBe(1);
});

test("the source's completion does not hide the error", () => {
  const window = new Subject();
  const { jobs, seen } = failBeside(window);
  jobs.complete();
  window.complete();
  expect(seen.end).toBe(boom);
});

test.each([true, false])("nor does the source's own error, with flushOnError %s", async (flushOnError) => {
  const window = new Subject();
  const { jobs, seen } = failBeside(window, { flushOnError });
  const reports = await reportedTo('onStoppedNotification', () => jobs.error('later'));
  expect([seen.end, reports.map(({ error }) => error)]).toEqual(['open', ['later']]);
  window.complete();
  expect(seen.end).toBe(boom);
});
