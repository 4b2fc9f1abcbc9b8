import type { Gauge, Lane, Mark, Trace } from './trace';

function tell({ frame, kind, label, fate, isLate }: Mark): string {
  if (kind === 'complete') return `completes at ${frame}`;
  if (kind === 'error') return `fails${label && ` with ${label}`} at ${frame}`;
  const remarks = [
    isLate && 'late',
    typeof fate === 'number' && fate > frame && `held until ${fate}`,
    fate === 'held' && 'still held',
    fate === 'dropped' && 'dropped',
  ].filter(Boolean);
  return `${label} at ${frame}${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
}

function tellLane({ name, marks, span }: Lane): string {
  if (!span) return `${name} is never subscribed.`;
  const heard = marks.filter(({ fate }) => fate !== 'unheard').map(tell);
  const unheard = marks.filter(({ fate }) => fate === 'unheard').map(tell);
  const until = span[1] < Infinity ? ` to ${span[1]}` : '';
  // A subscription from the start to the stream's own end goes without saying.
  const runsToItsEnd = marks.some(({ kind, fate }) => kind !== 'value' && fate !== 'unheard');
  const when = span[0] === 0 && (runsToItsEnd || !until) ? '' : `, subscribed from ${span[0]}${until}`;
  const missed = unheard.length > 0 ? `; not heard: ${unheard.join(', ')}` : '';
  return `${name}${when}: ${heard.join(', ') || 'nothing'}${missed}.`;
}

function tellGauge({ name, state, stretches }: Gauge): string {
  const told = stretches.map(
    ({ from, to, label }) =>
      `${state === 'busy' ? `with ${label} ` : ''}from ${from}${to < Infinity ? ` to ${to}` : ''}`,
  );
  return `${name} is ${state} ${told.join(', ')}.`;
}

/** A trace in words, for those who cannot see the drawing. */
export function narrate({ inputs, gauges, outputs }: Trace): string {
  return [...inputs.map(tellLane), ...gauges.map(tellGauge), ...outputs.map(tellLane)].join(' ');
}
