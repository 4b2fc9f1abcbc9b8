/** Keeps a type from being inferred at this place. `NoInfer` needs TypeScript 5.4. */
export type NoInference<T> = [T][T extends unknown ? 0 : never];

export type Predicate<T> = (value: T, index: number) => boolean;

/**
 * A type guard for `M`, or else any predicate, with `M` left as `never`. `M` may reach beyond `T`, as that of an `isNil`
 * does. One type serves all because, with an overload for each, TypeScript would type later callbacks by the first.
 */
export type Test<T, M> = ((value: T, index: number) => value is M & NoInference<T>) | Predicate<T>;

/**
 * A type guard for `M` that takes anything, and so must not set the stream's type. For any other callback this is
 * `never`, with `P` left at that default, so its overload is passed over before it can type the callback's parameters.
 */
export type GuardOnUnknown<P, M> = ((value: P, index: number) => value is M & NoInference<P>) &
  (unknown extends P ? unknown : never);

/** The values of `T` that can pass a test. */
export type Matching<T, M> = [M] extends [never] ? T : [M] extends [T] ? M : T extends M ? T : T & M;
