import { catalog, type Choice, type Entry, type Field, setting } from './catalog';
import { expand, faultIn } from './marbles';

/** The text of every field by name, and the operator. It is also the query of a shared link. */
export type Form = Record<string, string>;

/** By field name; `operator` for a fault of the call as a whole. */
export type Faults = Record<string, string>;

/** What a form says, checked. */
export interface Setup {
  operator: string;
  entry: Entry;
  /** Marbles by name, with one character for each millisecond. */
  inputs: Record<string, string>;
  args: Choice[];
  options: Record<string, Choice>;
  settings: Partial<Record<'unsubscribe' | 'pauseAt' | 'resumeAt' | 'writeTakes', number>>;
}

const LONGEST_WAIT = 60;
const TIMES = ['maxWait', 'maxIdle', 'timeout', 'duration', 'gap', 'lag'];
const unsubscribe = setting('unsubscribe', 'unsubscribe at');

export const entryOf = (operator: string): Entry | undefined =>
  Object.hasOwn(catalog, operator) ? catalog[operator] : undefined;

/** The fields for marbles, and what each has at first. */
export const inputsOf = ({ inputs, signals = [] }: Entry): Record<string, string> => ({
  ...inputs,
  ...Object.fromEntries(signals.map((name) => [name, ''])),
});

export const fieldsOf = ({ fields }: Entry): Field[] => [...fields, unsubscribe];

/** The form of the operator that `query` names, with what `query` says for its fields. */
export function formFrom(query: URLSearchParams): Form {
  const operator = query.get('operator') ?? Object.keys(catalog)[0];
  const entry = entryOf(operator);
  if (!entry) return { operator };
  const initial = [
    ...Object.entries(inputsOf(entry)),
    ...fieldsOf(entry).map(({ name, initial }) => [name, initial]),
  ];
  return { operator, ...Object.fromEntries(initial.map(([name, text]) => [name, query.get(name) ?? text])) };
}

/** What a field holds, or else what is wrong with it. */
function read({ name, choices, isSetting }: Field, text: string): Choice | string {
  if (choices) return choices.find(({ code }) => code === text) ?? 'Pick one from the list.';
  if (!/^(\d+|Infinity)$/.test(text)) return 'Type a whole number.';
  if ((isSetting || TIMES.includes(name)) && Number(text) > LONGEST_WAIT)
    return `Use at most ${LONGEST_WAIT}.`;
  return { code: String(Number(text)), value: Number(text) };
}

export function readForm(form: Form): { faults: Faults; setup?: Setup } {
  const { operator } = form;
  const entry = entryOf(operator);
  if (!entry) return { faults: { operator: `There is no “${operator}” here. Pick one from the list.` } };
  const faults: Faults = {};
  const setup: Setup = { operator, entry, inputs: {}, args: [], options: {}, settings: {} };

  for (const field of fieldsOf(entry)) {
    const text = form[field.name].trim();
    if (field.isOption && text === '') continue;
    const choice = read(field, text);
    if (typeof choice === 'string') faults[field.name] = choice;
    else if (field.isSetting) Object.assign(setup.settings, { [field.name]: choice.value });
    else if (field.isOption) setup.options[field.name] = choice;
    else setup.args.push(choice);
  }
  const { pauseAt = Infinity, resumeAt } = setup.settings;
  if (resumeAt !== undefined && resumeAt <= pauseAt) faults.resumeAt = 'Pause it at an earlier time.';

  for (const name of Object.keys(inputsOf(entry))) {
    const marbles = expand(form[name]);
    if (entry.signals?.includes(name)) {
      if (marbles === '') continue;
      setup.options[name] = { code: name, isInput: true };
    }
    setup.inputs[name] = marbles;
    const fault = faultIn(form[name], name === 'outer' ? ['A', 'B'] : undefined);
    if (fault) faults[name] = fault;
  }
  return Object.keys(faults).length > 0 ? { faults } : { faults, setup };
}

/** The call, as a user would write it. */
export function codeOf({ entry, args, options }: Setup): string {
  const named = Object.entries(options).map(([name, { code }]) =>
    name === code ? name : `${name}: ${code}`,
  );
  const codes = args.map(({ code }) => code);
  if (named.length > 0) codes.push(`{ ${named.join(', ')} }`);
  return entry.code(codes.join(', '));
}
