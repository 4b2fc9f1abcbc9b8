import {
  CHARACTER,
  type Column,
  columnsOf,
  depthOf,
  frameOffsets,
  holdRows,
  MARBLE,
  widthOf,
  wrap,
} from './layout';
import { narrate } from './narrate';
import { type Child, element } from './svg';
import type { Gauge, Lane, Mark, Trace } from './trace';

const MARGIN = 16;
const STACK = MARBLE + 4;
const HOLD = 8;
const LEAST_WIDTH = 560;
/** That of the text on a page of the site. */
const PAGE_WIDTH = 624;

// The drawing brings its own background, so it is legible on a page of either colour.
const STYLE = [
  'svg{--paper:#fff;--ink:#1f2328;--faint:#59636e;--rule:#e3e7ec;--box:#f3f5f8;--span:#e2edfd;--edge:#3d78d6;',
  '--in:#fff;--out:#c9f0d6;--hold:#c46a00;--error:#cf222e;--closed:#fbdcdc;--busy:#e9defb}',
  '@media(prefers-color-scheme:dark){svg{--paper:#161b22;--ink:#e6edf3;--faint:#9ba5b0;--rule:#2b323b;--box:#222933;',
  '--span:#1b3050;--edge:#6ea8fe;--in:#161b22;--out:#1c5234;--hold:#f0a63c;--error:#ff7b72;--closed:#55262a;--busy:#3a2c5c}}',
  'text{font:13px ui-monospace,SFMono-Regular,Menlo,Consolas,monospace;fill:var(--ink);white-space:pre}',
  '.title{font:600 13px system-ui,sans-serif}',
  '.note{font-size:11px;fill:var(--faint)}.middle{text-anchor:middle}.caption{fill:var(--error)}path{fill:none}',
  '.paper{fill:var(--paper);stroke:var(--rule)}.grid{stroke:var(--rule)}.box{fill:var(--box);stroke:var(--faint)}',
  '.span{fill:var(--span)}.edge{stroke:var(--edge);stroke-width:2}.axis{stroke:var(--faint)}',
  '.in,.out{stroke:var(--ink);stroke-width:1.4}.in{fill:var(--in)}.out{fill:var(--out)}.dropped{stroke-dasharray:3 3}',
  '.late{stroke:var(--error);stroke-width:2;fill:var(--closed)}',
  '.true,.full,.busy{stroke:var(--faint)}.true,.full{fill:var(--closed)}.busy{fill:var(--busy)}.on{fill:var(--ink)}',
  '.unheard{opacity:.35}.hold{stroke:var(--hold);stroke-width:2}',
  '.complete{stroke:var(--ink);stroke-width:3}.error{stroke:var(--error);stroke-width:3}',
].join('');

const path = (style: string, ...steps: (string | number)[]): Child =>
  element('path', { class: style, d: steps.join(' ') });
const text = (style: string, x: number, y: number, content: string): Child =>
  element('text', { class: style, x, y: y + 4.5 }, content);
const box = (style: string, x: number, y: number, width: number, height: number, rx = 0): Child =>
  element('rect', { class: style, x, y, width, height, rx });

function marble(mark: Mark, side: string, x: number, y: number): Child {
  const width = widthOf(mark);
  const style = [side, mark.fate === 'dropped' && 'dropped', mark.isLate && 'late'].filter(Boolean).join(' ');
  const shape = [
    box(style, x - width / 2, y - MARBLE / 2, width, MARBLE, mark.label[0] === '[' ? 5 : 12),
    text('middle', x, y, mark.label),
  ];
  return mark.fate === 'unheard' ? element('g', { class: 'unheard' }, shape) : shape;
}

/** All that happens in one millisecond stands on its line of the grid. */
function column(marks: Column, side: string, x: number, y: number): Child {
  const { values, ending } = marks;
  const last = y + (depthOf(marks) - 1) * STACK;
  const style = `${ending?.kind}${ending?.fate ? ' unheard' : ''}`;
  const beyond = values.length > 0 ? MARBLE / 2 + 8 : 10;
  return [
    last > y && path('axis', 'M', x, y, 'V', last),
    ending?.kind === 'complete' && path(style, 'M', x, y - beyond, 'V', last + beyond),
    ending?.kind === 'error' && path(style, 'M', x - 6, last - 6, 'l 12 12 m 0 -12 l -12 12'),
    ending?.label && text('caption', x + 12, last > y ? last : y - 10, ending.label),
    values.map((mark, i) => marble(mark, side, x, y + i * STACK)),
  ];
}

/** The band over which a lane is subscribed. It has a bracket at each end that it has. */
function span(from: number, to: number, isOpen: boolean, y: number): Child {
  return [
    box('span', from, y - 17, to - from, 34),
    path('edge', 'M', from + 5, y - 17, 'h -5 v 34 h 5'),
    !isOpen && path('edge', 'M', to - 5, y - 17, 'h 5 v 34 h -5'),
  ];
}

const holdBar = (from: number, to: number, y: number): Child =>
  path('hold', 'M', from, y - 4, 'v 4 H', to, 'm -5 -3 l 5 3 l -5 3');

function legend({ inputs }: Trace, y: number): Child {
  const marks = inputs.flatMap((lane) => lane.marks);
  const fates = marks.map(({ fate }) => fate);
  const dot = (style: string) => (x: number) => box(style, x + 10, y - 6, 12, 12, 6);
  const keys: [shown: boolean, label: string, draw: (x: number) => Child][] = [
    [
      true,
      'subscribed',
      (x) => [box('span', x, y - 6, 22, 12), path('edge', 'M', x, y - 6, 'v 12 m 22 0 v -12')],
    ],
    [inputs.some((lane) => holdRows(lane).length > 0), 'held', (x) => holdBar(x, x + 22, y + 1)],
    [fates.includes('dropped'), 'dropped', dot('in dropped')],
    [marks.some(({ isLate }) => isLate), 'late: out of order', dot('in late')],
    [fates.includes('unheard'), 'not heard', dot('in unheard')],
  ];
  let next = MARGIN;
  return keys
    .filter(([shown]) => shown)
    .map(([, label, draw]) => {
      const x = next;
      next += 38 + label.length * 6.8;
      return [draw(x), text('note', x + 28, y - 0.5, label)];
    });
}

/** Draws a trace as an SVG document, with `call` between the inputs and the outputs, and its title, if any, above. */
export function draw(trace: Trace, call: string, title = ''): string {
  const lanes = [...trace.inputs, ...trace.outputs];
  const columns = new Map(lanes.map((lane) => [lane, columnsOf(lane)]));
  const all = [...columns.values()].flat();
  const stretches = trace.gauges.flatMap((gauge) => gauge.stretches);
  const frames = Math.max(
    1,
    ...all.map(({ frame }) => frame),
    ...[...lanes.flatMap((lane) => lane.span ?? []), ...stretches.map(({ to }) => to)].filter(
      Number.isFinite,
    ),
  );

  const gutter =
    MARGIN + Math.max(...[...lanes, ...trace.gauges].map(({ name }) => name.length)) * CHARACTER + 10;
  const roomy = Math.min(40, Math.max(24, (LEAST_WIDTH - gutter - 80) / frames));
  const offsets = frameOffsets([...columns.values()], frames, roomy, PAGE_WIDTH - gutter - 80);
  const origin = gutter + Math.max(6, ...all.map(({ frame, left }) => left - offsets[frame]));
  const xOf = (frame: number): number => origin + (offsets[frame] ?? Infinity);
  const width = Math.ceil(
    Math.max(
      LEAST_WIDTH,
      title.length * CHARACTER + 2 * MARGIN,
      xOf(frames) + 40,
      ...all.map(({ frame, right }) => xOf(frame) + right + 20 + MARGIN),
    ),
  );
  const end = width - MARGIN;

  const top = title ? 28 : 0;
  let y = top + 36;
  function drawLane(lane: Lane, side: string): Child {
    const middle = y + 21;
    const bottom = middle + 21 + (Math.max(1, ...columns.get(lane)!.map(depthOf)) - 1) * STACK;
    const rows = holdRows(lane);
    y = bottom + rows.length * HOLD + 6;
    return [
      text('name', MARGIN, middle, lane.name),
      lane.span &&
        span(xOf(lane.span[0]), Math.min(xOf(lane.span[1]), end - 8), lane.span[1] === Infinity, middle),
      path('axis', 'M', gutter, middle, 'H', end, 'm -6 -4 l 6 4 l -6 4'),
      !lane.span && text('note', origin + 4, middle - 11, 'never subscribed'),
      rows.map((bars, i) =>
        bars.map(([from, to]) => holdBar(xOf(from), Math.min(xOf(to), end), bottom + 3 + i * HOLD)),
      ),
      columns.get(lane)!.map((marks) => column(marks, side, xOf(marks.frame), middle)),
    ];
  }

  function drawGauge({ name, state, stretches }: Gauge): Child {
    const middle = y + 10;
    y += 28;
    return [
      text('name', MARGIN, middle, name),
      path('grid', 'M', gutter, middle, 'H', end),
      stretches.map(({ from, to, label }) => {
        const length = Math.min(xOf(to), end - 8) - xOf(from);
        const fits = label.length * 6.8 + 4 < length;
        return [
          box(state, xOf(from), middle - 9, length, 18, 3),
          fits && text('note middle on', xOf(from) + length / 2, middle - 0.5, label),
        ];
      }),
    ];
  }

  function drawCall(): Child {
    const lines = call
      .split('\n')
      .flatMap((line) => wrap(line, Math.floor((Math.min(width, PAGE_WIDTH) - 2 * MARGIN - 24) / CHARACTER)));
    const start = y + 4;
    const left = (Math.min(width, PAGE_WIDTH) - Math.max(...lines.map(({ length }) => length)) * 7.8) / 2;
    y = start + lines.length * 18 + 26;
    return [
      box('box', MARGIN, start, end - MARGIN, lines.length * 18 + 16, 6),
      lines.map((line, i) => text('call', left, start + 17 + i * 18, line)),
    ];
  }

  const body = [
    trace.inputs.map((lane) => drawLane(lane, 'in')),
    drawCall(),
    trace.gauges.map(drawGauge),
    trace.outputs.map((lane) => drawLane(lane, 'out')),
  ];
  const ruler = Array.from({ length: frames + 1 }, (_, frame) => [
    path('grid', 'M', xOf(frame), top + 30, 'V', y - 4),
    text('note middle', xOf(frame), top + 18, String(frame)),
  ]);
  const height = y + 28;

  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' },
    element('title', {}, title || call),
    element('desc', {}, narrate(trace)),
    element('style', {}, STYLE),
    box('paper', 0.5, 0.5, width - 1, height - 1, 8),
    title && text('title', MARGIN, 20, title),
    text('note', MARGIN, top + 18, 'ms'),
    ruler,
    body,
    legend(trace, y + 10),
  ).markup;
}
