// What `against.ts` bundles with each build: our side of the races, by name.
import { backpressureRaces } from './backpressureRaces';
import type { Job } from './measure';
import { operatorRaces } from './operatorRaces';
import type { Race } from './race';
import { shortPipeRaces } from './shortPipeRaces';

export { warmUp } from './warmUp';

/** Keeps the last result, so that no work can be optimized away. */
export let last: unknown;
const sink = (value: unknown): unknown => (last = value);

const jobsOf = (races: Race[]): Record<string, Job> =>
  Object.fromEntries(races.map(({ job, ours }) => [job, () => ours(sink)]));

export const longStreams = (): Record<string, Job> => jobsOf([...operatorRaces(), ...backpressureRaces()]);
export const shortPipes = (): Record<string, Job> => jobsOf(shortPipeRaces());
