import { isObservable } from 'rxjs';
import { type Lane, type Mark, type Trace, valuesOf } from './trace';
import { carries } from './values';

/** Finds when each input value came out. Equal values are taken to come out in the order they went in, so where that may not hold, give it distinct ones. */
export function traceFates(inputs: Lane[], outputs: Lane[]): void {
  const emitted = valuesOf(outputs);
  const taken = new Map<Mark, unknown[]>(emitted.map((mark) => [mark, []]));
  const count = (list: unknown[], value: unknown): number => list.filter((item) => item === value).length;

  const hasRoom = (candidate: Mark, value: unknown): boolean => {
    const sofar = taken.get(candidate)!;
    if (!Array.isArray(candidate.value)) return !sofar.includes(value);
    // With one input an array fills in order, which tells a dropped separator from a later one that is kept.
    if (inputs.length === 1) return candidate.value[sofar.length] === value;
    return count(sofar, value) < count(candidate.value.flat(), value);
  };

  for (const mark of valuesOf(inputs)) {
    if (mark.fate || isObservable(mark.value)) continue;
    const exit = emitted.find(
      (candidate) =>
        candidate.frame >= mark.frame &&
        carries(candidate.value, mark.value) &&
        hasRoom(candidate, mark.value),
    );
    if (exit) taken.get(exit)!.push(mark.value);
    mark.fate = exit?.frame ?? 'dropped';
  }
}

export function markLate(inputs: Lane[], late: unknown[]): void {
  for (const mark of valuesOf(inputs)) {
    if (mark.fate !== 'unheard' && late.includes(mark.value)) mark.isLate = true;
  }
}

/**
 * A value that did not come out is still held if it does come out of `drained`, a like run, after `endedAt`. If that
 * run fails, so are those behind it, which had no chance.
 */
export function markHeld(inputs: Lane[], drained: Trace, endedAt: number): void {
  const hasFailed = drained.outputs.some(({ marks }) =>
    marks.some(({ kind, frame }) => kind === 'error' && frame > endedAt),
  );
  for (const { name, span, marks } of inputs) {
    const twin = drained.inputs.find((lane) => lane.name === name && lane.span?.[0] === span?.[0]);
    let isBehindHeld = false;
    marks.forEach((mark, i) => {
      const exit = twin?.marks[i].fate;
      const isHeld = (typeof exit === 'number' && exit > endedAt) || (hasFailed && isBehindHeld);
      if (mark.fate !== 'dropped' || !isHeld) return;
      mark.fate = 'held';
      isBehindHeld = true;
    });
  }
}
