// Compiled with `exactOptionalPropertyTypes` by `npm run check:package`: every option may be given as `undefined`.
import * as more from 'more-rxjs';

/** The names of the options that refuse `undefined`. */
type Refusing<O> = { [K in keyof O]-?: Record<K, undefined> extends Pick<O, K> ? never : K }[keyof O];

declare function none<Names extends never>(...names: Names[]): void;

none<Refusing<more.BatchByTimeOptions>>();
none<Refusing<more.BatchCountOptions>>();
none<Refusing<more.BatchMapOptions>>();
none<Refusing<more.CartesianProductOptions>>();
none<Refusing<more.ConcurrentMapOptions>>();
none<Refusing<more.DeferIterableOptions>>();
none<Refusing<more.ExceptOptions>>();
none<Refusing<more.InterleaveOptions>>();
none<Refusing<more.IntersectOptions>>();
none<Refusing<more.JoinSortedOptions>>();
none<Refusing<more.LatestMapOptions>>();
none<Refusing<more.MergeSortedOptions>>();
none<Refusing<more.NotSharedByAllOptions>>();
none<Refusing<more.OrderedMapOptions>>();
none<Refusing<more.PartitionOnceOptions>>();
none<Refusing<more.PullOptions>>();
none<Refusing<more.ReadLinesOptions>>();
none<Refusing<more.ResequenceOptions>>();
none<Refusing<more.RetryOptions>>();
none<Refusing<more.SortWithinOptions>>();
none<Refusing<more.SplitAtOptions>>();
none<Refusing<more.SplitBetweenOptions>>();
none<Refusing<more.SplitIntoOptions>>();
none<Refusing<more.SplitLinesOptions>>();
none<Refusing<more.SplitTextOptions>>();
none<Refusing<more.SplitWhenOptions>>();
none<Refusing<more.SplitWindowsOptions>>();
none<Refusing<more.SwitchOnFirstOptions>>();
none<Refusing<more.TakeLargestOptions>>();
none<Refusing<more.TakeSmallestOptions>>();
none<Refusing<more.ToAsyncIterableOptions>>();
none<Refusing<more.ZipLongestOptions>>();
none<Refusing<more.BroadcastOptions>>();
none<Refusing<more.PauseWhileOptions>>();
// @ts-expect-error The check can fail.
none<Refusing<{ size?: number }>>();

declare const maxWait: number | undefined;
more.batchCount(2, { maxWait });
more.splitWhen((x: number | null): x is null => x === null, {
  separator: undefined,
  maxSplits: undefined,
});
