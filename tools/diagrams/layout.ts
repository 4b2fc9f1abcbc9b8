import type { Lane, Mark } from './record';

/** The width of a character of the 13 px monospaced font, rounded up for the widest such font. */
export const CHARACTER = 8;
export const MARBLE = 24;

const GAP = 5;
/** What an ending takes, when it stands after a value of the same frame. */
export const ENDING = 18;

export const widthOf = ({ kind, label }: Mark): number =>
  kind === 'value' ? Math.max(MARBLE, [...label].length * CHARACTER + 12) : 14;

/** The marks of one frame. Values stack downwards in order, and an ending stands after them. */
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
    const caption = ending?.label ? ending.label.length * CHARACTER + 6 : 0;
    return {
      frame,
      values,
      ending,
      left,
      right: left + (ending && values.length > 0 ? ENDING : 0) + caption,
    };
  });
}

/** The fewest pixels a frame at which no two columns touch. Time stays linear, so lengths can be compared. */
export function frameWidth(lanes: Column[][], least: number): number {
  const needs = lanes.flatMap((columns) =>
    columns
      .slice(1)
      .map((column, i) => (columns[i].right + GAP + column.left) / (column.frame - columns[i].frame)),
  );
  return Math.ceil(Math.max(least, ...needs));
}

/** A lane's held values, in as few rows as keep their bars apart. */
export function holdRows({ marks }: Lane): [from: number, to: number][][] {
  const rows: [number, number][][] = [];
  for (const { frame, fate } of marks) {
    if (typeof fate !== 'number' || fate === frame) continue;
    const row = rows.find((bars) => bars[bars.length - 1][1] < frame);
    if (row) row.push([frame, fate]);
    else rows.push([[frame, fate]]);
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
