// Runs random pipelines on the last release and on the working tree. It fails, with the pipeline shrunk, if one that
// ended with the right values in bounded memory no longer does. SEED and RUNS set the search.
import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import { config } from 'rxjs';
import { RELEASE } from '../../tools/scripts/commit';
import { SLOW } from '../properties/pipelines';
import { plansOf } from '../properties/plans';
import { buildPlanted, buildRelease, buildWorkingTree } from './builds';
import { ALL_INPUT_KINDS, kindsAt } from './shapes';

const seed = Number(process.env.SEED ?? 1);
const runs = Number(process.env.RUNS ?? 1500);
const LENGTH = 24;

/** Changes to `obeys` that look like improvements. The search must catch each, or it proves nothing. */
const PLANTS = [
  {
    name: 'a source obeys only the consumers that it feeds',
    from: 'return !feeds(consumer, node);',
    to: 'return feeds(node, consumer);',
  },
  {
    name: 'a source in a job obeys every consumer but those above it',
    from: 'if (waiter) return feeds(node, consumer) && !feeds(consumer, waiter);',
    to: 'if (waiter) return !feeds(consumer, waiter);',
  },
];

// A pipeline that is wrong on the release too may overflow the stack inside RxJS, which would end the process.
config.onUnhandledError = () => {};

const plans = plansOf({ inputKinds: ALL_INPUT_KINDS, kindsAt, slow: SLOW });
const isRight = (outcome, model) =>
  outcome.end === 'complete' && isDeepStrictEqual(outcome.values, model.values);

/** How many more values are in flight when the input is four times as long. */
async function growthOf(play, plan, { mostInFlight }) {
  return (await play(plan, 4 * LENGTH)).mostInFlight - mostInFlight;
}

/** Throws if `candidate` breaks a plan that `release` runs. */
async function compare(release, candidate, plan, tally) {
  const model = await release(plan, LENGTH, true);
  if (model.end !== 'complete') return;
  const before = await release(plan, LENGTH);
  if (!isRight(before, model)) return;
  tally.right++;

  const after = await candidate(plan, LENGTH);
  if (after.end !== 'complete')
    throw new Error(after.end === 'open' ? 'It hangs' : `It ends with ${after.end}`);
  if (!isRight(after, model)) throw new Error('It emits other values');
  if (isDeepStrictEqual(after.times, before.times)) tally.sameTimes++;
  if (after.mostInFlight <= before.mostInFlight) return;
  const [grewBefore, growsNow] = [
    await growthOf(release, plan, before),
    await growthOf(candidate, plan, after),
  ];
  if (grewBefore < LENGTH / 2 && growsNow >= LENGTH) throw new Error('Its memory is no longer bounded');
}

async function search(release, candidate, options) {
  const tally = { right: 0, sameTimes: 0 };
  const property = fc.asyncProperty(plans, (plan) => compare(release, candidate, plan, tally));
  return { ...(await fc.check(property, options)), tally };
}

/** Leaves out the plans within a stage that the stage does not use. */
function describe({ source, stages }) {
  const stageOf = ({ kind, inner, branches, ...settings }) => {
    const within = [
      ...(kind === 'two branches' ? branches.map((branch) => branch.map(stageOf).join(' > ')) : []),
      ...(!kindsAt(2).includes(kind) && kind !== 'two branches' ? [describe(inner)] : []),
    ];
    return `${kind} ${JSON.stringify(settings)}${within.map((part) => ` [${part}]`).join('')}`;
  };
  return [`${source.form}(${source.kinds.join(', ')})`, ...stages.map(stageOf)].join(' > ');
}

const reportOf = ({ errorInstance, counterexample, numRuns, numShrinks }) =>
  `${errorInstance.message} (pipeline ${numRuns}, shrunk ${numShrinks} times):\n  ${describe(counterexample[0])}`;

const release = await buildRelease();
const outcome = await search(release, await buildWorkingTree(), { seed, numRuns: runs });
if (outcome.failed) {
  console.error(`A pipeline that works on ${RELEASE} is broken, with SEED=${seed}. ${reportOf(outcome)}`);
  process.exit(1);
}
const { right, sameTimes } = outcome.tally;
console.log(`Of ${runs} pipelines, ${right} end with the right values on the last release.`);
console.log(`They all still do, ${sameTimes} of them at the very same times, and none has lost its bound.`);

for (const plant of PLANTS) {
  const planted = await search(release, await buildPlanted(plant), { seed: 1, numRuns: 4000 });
  if (planted.failed) console.log(`Caught the planted change "${plant.name}". ${reportOf(planted)}`);
  else console.error(`Missed the planted change "${plant.name}".`);
  if (!planted.failed) process.exitCode = 1;
}
