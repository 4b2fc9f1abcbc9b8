import type { Lane, Mark } from './trace';

/** The width of a character of the 13 px monospaced font, rounded up for the widest such font. */
export const CHARACTER = 8;
export const MARBLE = 24;

const GAP = 5;

export const widthOf = ({ kind, label }: Mark): number =>
  kind === 'value' ? Math.max(MARBLE, [...label].length * CHARACTER + 12) : 14;

/** The marks of one frame. Values stack downwards in order, and an error stands below them. */
export interface Column {
  frame: number;
  values: Mark[];
  ending?: Mark;
  /** How far it reaches to either side of its frame. */
  left: number;
  right: number;
}

export function columnsOf({ marks }: Lane): Column[] {
  return [...new Set(marks.map(({ frame }) => frame))].map((frame) => {
    const here = marks.filter((mark) => mark.frame === frame);
    const values = here.filter(({ kind }) => kind === 'value');
    const ending = here.find(({ kind }) => kind !== 'value');
    const left = Math.max(...here.map(widthOf)) / 2;
    const caption = ending?.label ? ending.label.length * CHARACTER + 12 : 0;
    return { frame, values, ending, left, right: Math.max(left, caption) };
  });
}

/** How many places a column's stack has. A completion takes none, since its bar runs through the stack. */
export const depthOf = ({ values, ending }: Column): number =>
  Math.max(1, values.length + Number(ending?.kind === 'error'));

/**
 * How far each frame lies from the first, so that no two columns touch. Time is linear, so that lengths can be
 * compared, if it then fits into `room`. Otherwise only the frames between columns that would touch are stretched.
 */
export function frameOffsets(lanes: Column[][], frames: number, least: number, room: number): number[] {
  const gaps = lanes.flatMap((columns) =>
    columns.slice(1).map(({ frame, left }, i) => ({
      from: columns[i].frame,
      to: frame,
      need: columns[i].right + GAP + left,
    })),
  );
  const even = Math.ceil(Math.max(least, ...gaps.map(({ from, to, need }) => need / (to - from))));
  const offsets = Array.from(
    { length: frames + 1 },
    (_, frame) => frame * (even * frames <= room ? even : least),
  );
  for (const { from, to, need } of gaps.sort((a, b) => a.to - a.from - (b.to - b.from))) {
    const lack = Math.max(0, need - (offsets[to] - offsets[from]));
    for (let frame = from + 1; frame <= frames; frame++) {
      offsets[frame] += lack * Math.min(1, (frame - from) / (to - from));
    }
  }
  return offsets;
}

/** A lane's held values, in as few rows as keep their bars apart. */
export function holdRows({ marks }: Lane): [from: number, to: number][][] {
  const rows: [number, number][][] = [];
  for (const { frame, fate } of marks) {
    const until = fate === 'held' ? Infinity : fate;
    if (typeof until !== 'number' || until === frame) continue;
    const row = rows.find((bars) => bars[bars.length - 1][1] < frame);
    if (row) row.push([frame, until]);
    else rows.push([[frame, until]]);
  }
  return rows;
}

/** Breaks a line of code before a pipe, or else at the least nested space that fits, and indents what follows. */
export function wrap(line: string, characters: number): string[] {
  if (line.length <= characters) return [line];
  const pipe = line.indexOf(').pipe(') + 1;
  if (pipe > 0 && pipe <= characters)
    return [line.slice(0, pipe), ...wrap(`  ${line.slice(pipe)}`, characters)];
  let depth = 0;
  let best = { at: characters, cost: Infinity };
  for (let at = 0; at <= characters; at++) {
    depth += Number('([{'.includes(line[at])) - Number(')]}'.includes(line[at]));
    const cost = depth + (line[at - 1] === ',' ? 0 : 0.5);
    if (line[at] === ' ' && at > characters / 3 && cost <= best.cost) best = { at, cost };
  }
  return [line.slice(0, best.at), ...wrap(`  ${line.slice(best.at).trimStart()}`, characters)];
}
