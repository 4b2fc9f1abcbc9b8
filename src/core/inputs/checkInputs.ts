import { anArray, check } from '../arguments/check';
import { anInput, type Input } from './kinds';
import { watchForFailure } from './nodeStream';

/** Checks an input at the call, and starts to listen for its failure. */
export function checkInput<T>(operator: string, name: string, input: unknown): Input<T> {
  check(operator, name, input, anInput);
  watchForFailure(input);
  return input as Input<T>;
}

/** Returns a checked copy, so that changing the array later changes nothing. */
export function checkInputs<T>(operator: string, name: string, inputs: readonly unknown[]): Input<T>[] {
  check(operator, name, inputs, anArray);
  return [...inputs].map((input, index) => checkInput(operator, `${name}[${index}]`, input));
}
