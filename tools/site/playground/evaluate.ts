import { draw } from '../../diagrams/draw';
import { narrate } from '../../diagrams/narrate';
import { record } from '../../diagrams/record';
import { catalog, type Choice, type Field } from './catalog';
import { faultIn } from './marbles';

/** The text of every field by name, and the operator. It is also the query of a shared link. */
export type Form = Record<string, string>;

export interface Outcome {
  /** By field name; `operator` for a fault of the call as a whole. */
  faults: Record<string, string>;
  drawing?: { svg: string; alt: string; error?: string };
}

const LONGEST_WAIT = 60;

/** The form of the operator that `query` names, with what `query` says for its fields. */
export function formFrom(query: URLSearchParams): Form {
  const named = query.get('operator') ?? '';
  const operator = Object.hasOwn(catalog, named) ? named : Object.keys(catalog)[0];
  const { inputs, fields } = catalog[operator];
  const initial = [
    ...Object.entries(inputs),
    ...fields.map(({ name, initial }) => [name, initial]),
    ['unsubscribe', ''],
  ];
  return { operator, ...Object.fromEntries(initial.map(([name, text]) => [name, query.get(name) ?? text])) };
}

/** What a field holds, or else what is wrong with it. */
function read({ name, choices }: Pick<Field, 'name' | 'choices'>, text: string): Choice | string {
  if (choices) return choices.find(({ code }) => code === text) ?? 'Pick one from the list.';
  const isTime = name === 'maxWait' || name === 'unsubscribe';
  if (!/^(\d{1,6}|Infinity)$/.test(text)) return 'Type a whole number.';
  if (isTime && Number(text) > LONGEST_WAIT) return `Use at most ${LONGEST_WAIT}.`;
  return { code: String(Number(text)), value: Number(text) };
}

/** Runs the real operator as the form says, and draws what happened. */
export function evaluate(form: Form): Outcome {
  const entry = catalog[form.operator];
  const faults: Outcome['faults'] = {};
  const inputs = Object.fromEntries(
    Object.keys(entry.inputs).map((name) => [name, form[name].replaceAll(' ', '')]),
  );
  for (const [name, marbles] of Object.entries(inputs)) {
    const fault = faultIn(marbles);
    if (fault) faults[name] = fault;
  }

  const args: Choice[] = [];
  const options: [string, Choice][] = [];
  let observed: string | undefined;
  for (const field of [...entry.fields, { name: 'unsubscribe', isOption: true }]) {
    const text = form[field.name].trim();
    if (field.isOption && text === '') continue;
    const choice = read(field, text);
    if (typeof choice === 'string') faults[field.name] = choice;
    else if (field.name === 'unsubscribe') observed = `${'-'.repeat(choice.value as number)}!`;
    else if (field.isOption) options.push([field.name, choice]);
    else args.push(choice);
  }
  if (Object.keys(faults).length > 0) return { faults };

  if (options.length > 0) {
    args.push({
      code: `{ ${options.map(([name, { code }]) => `${name}: ${code}`).join(', ')} }`,
      value: Object.fromEntries(options.map(([name, { value }]) => [name, value])),
    });
  }

  try {
    const values = args.map(({ value }) => value as never);
    const trace = record({
      inputs,
      observed,
      values: entry.values,
      call: (streams) => entry.call(streams, values),
    });
    const svg = draw(trace, form.operator, entry.code(args.map(({ code }) => code).join(', ')));
    const failure = trace.outputs.flatMap(({ marks }) => marks).find(({ value }) => value instanceof Error);
    return { faults, drawing: { svg, alt: narrate(trace), error: failure && String(failure.value) } };
  } catch (error) {
    return { faults: { operator: (error as Error).message } };
  }
}
