export { BufferLimitError, OutOfOrderError, SequenceGapError } from './core/errors/errors';

export { batchByTime, type TimeBatch, type TimeTotal } from './operators/eventTime/batchByTime';
export type { BatchByTimeOptions } from './operators/eventTime/eventTime';
export { batchCount, type BatchCountOptions } from './operators/batch/batchCount';
export { batchMap, type BatchMapOptions } from './operators/jobs/batchMap';
export { broadcast, type BroadcastOptions } from './operators/flow/broadcast';
export { cartesianProduct } from './operators/rows/cartesianProduct';
export { cartesianProductAll } from './operators/rows/cartesianProductAll';
export type { CartesianProductOptions } from './operators/rows/product';
export { concurrentMap, type ConcurrentMapOptions } from './operators/jobs/concurrentMap';
export { defaultIfEmptyFactory } from './operators/fallback/defaultIfEmptyFactory';
export {
  deferIterable,
  type DeferIterableOptions,
  type OpenContext,
  type RetryOptions,
} from './operators/iterables/deferIterable';
export { except, type ExceptOptions } from './operators/sets/except';
export { fallbackIfEmptyFactory } from './operators/fallback/fallbackIfEmptyFactory';
export { inspectWhen, type OperatorRow } from './operators/flow/inspectWhen';
export { interleave } from './operators/interleave/interleave';
export { interleaveAll } from './operators/interleave/interleaveAll';
export { interleaveWith } from './operators/interleave/interleaveWith';
export type { InterleaveOptions } from './operators/interleave/roundRobin';
export { intersect, type IntersectOptions } from './operators/sets/intersect';
export { joinSorted } from './operators/sorted/joinSorted';
export { joinSortedBy } from './operators/sorted/joinSortedBy';
export type { JoinSortedOptions } from './operators/sorted/join';
export { latestMap, type LatestMapOptions } from './operators/jobs/latestMap';
export { mergeSorted } from './operators/sorted/mergeSorted';
export { mergeSortedAll } from './operators/sorted/mergeSortedAll';
export { mergeSortedBy } from './operators/sorted/mergeSortedBy';
export type { MergeSortedOptions } from './operators/sorted/merge';
export { notSharedByAll, type NotSharedByAllOptions } from './operators/sets/notSharedByAll';
export { orderedMap, type OrderedMapOptions } from './operators/jobs/orderedMap';
export { partitionOnce, type PartitionOnceOptions } from './operators/partition/partitionOnce';
export { pausable } from './operators/flow/pausable';
export { pauseWhile, type PauseWhileOptions } from './operators/flow/pauseWhile';
export { pull, type PullOptions } from './operators/iterables/pull';
export { readLines, type ReadLinesOptions } from './operators/text/readLines';
export { resequence, type ResequenceOptions } from './operators/sorted/resequence';
export { sortWithin, type SortWithinOptions } from './operators/sorted/sortWithin';
export { splitAt, type SplitAtOptions } from './operators/split/splitAt';
export { splitBetween, type SplitBetweenOptions } from './operators/split/splitBetween';
export { splitInto, type SplitIntoOptions } from './operators/split/splitInto';
export { splitLines, type SplitLinesOptions } from './operators/text/splitLines';
export { splitText, type SplitTextOptions } from './operators/text/splitText';
export { splitWhen, type SplitWhenOptions } from './operators/split/splitWhen';
export { splitWindows, type SplitWindowsOptions } from './operators/split/splitWindows';
export { startWithHistory, type StartWithHistoryOptions } from './operators/history/startWithHistory';
export { switchOnFirst, type SwitchOnFirstOptions } from './operators/peek/switchOnFirst';
export { tagFirstLast, type Tagged } from './operators/peek/tagFirstLast';
export { takeLargest, type TakeLargestOptions } from './operators/sorted/takeLargest';
export { takeSmallest, type TakeSmallestOptions } from './operators/sorted/takeSmallest';
export { toAsyncIterable, type ToAsyncIterableOptions } from './operators/iterables/toAsyncIterable';
export { zipLongest } from './operators/rows/zipLongest';
export { zipLongestAll } from './operators/rows/zipLongestAll';
export { zipLongestWith } from './operators/rows/zipLongestWith';
export type { ZipLongestOptions } from './operators/rows/zip';
