// Random plans of pipelines, for a `Builder`.
import * as fc from 'fast-check';

const small = fc.integer({ min: 1, max: 3 });

const FORMS = [
  'pull',
  'pull',
  'mergeSorted',
  'mergeSortedBy',
  'interleave',
  'zipLongest',
  'joinSorted',
  'merge',
  'a merge of piped inputs',
  'turns of a piped and a pulled input',
];

/** The kinds of stage that are drawn more often than the others. */
const COMMON = ['orderedMap', 'batchMap', 'pulled results'];

/** `kindsAt` gives the kinds of stage for a depth of nesting, from 0 to 2. `fields` adds to each stage. */
export function plansOf({ inputKinds, kindsAt, slow, fields = {}, common = COMMON }) {
  const inputKind = fc.constantFrom(...inputKinds);
  const source = fc.record({ form: fc.constantFrom(...FORMS), kinds: fc.tuple(inputKind, inputKind) });

  function stages(depth, maxLength) {
    const nested = depth < 2 && {
      inner: fc.record({ source, stages: stages(depth + 1, 2) }),
      branches: fc.tuple(stages(depth + 1, 2), stages(depth + 1, 1)),
    };
    const stage = fc.record({
      kind: fc.constantFrom(...kindsAt(depth), ...common),
      size: small,
      concurrency: small,
      ordered: fc.nat(3).map(Boolean),
      durations: fc.array(fc.constantFrom('none', 'a promise', 'a promise', 'a wave', 0, 1, slow), {
        minLength: 1,
        maxLength: 2,
      }),
      input: inputKind,
      ...nested,
      ...fields,
    });
    return fc.array(stage, { minLength: depth === 0 ? 1 : 0, maxLength });
  }

  return fc.record({ source, stages: stages(0, 4) });
}
