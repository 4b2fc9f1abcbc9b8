export { BufferLimitError, OutOfOrderError } from './core/errors/errors';

export { batchCount, type BatchCountOptions } from './operators/batchCount';
export {
  cartesianProduct,
  cartesianProductAll,
  type CartesianProductOptions,
} from './operators/cartesianProduct';
export { defaultIfEmptyFactory } from './operators/defaultIfEmptyFactory';
export { fallbackIfEmptyFactory } from './operators/fallbackIfEmptyFactory';
export { interleave, interleaveAll, interleaveWith, type InterleaveOptions } from './operators/interleave';
export { mergeSorted, mergeSortedAll, mergeSortedBy, type MergeSortedOptions } from './operators/mergeSorted';
export { notSharedByAll, type NotSharedByAllOptions } from './operators/notSharedByAll';
export { partitionOnce, type PartitionOnceOptions } from './operators/partitionOnce';
export { readLines, type ReadLinesOptions } from './operators/readLines';
export { splitAt, type SplitAtOptions } from './operators/splitAt';
export { splitBetween, type SplitBetweenOptions } from './operators/splitBetween';
export { splitInto, type SplitIntoOptions } from './operators/splitInto';
export { splitLines, type SplitLinesOptions } from './operators/splitLines';
export { splitText, type SplitTextOptions } from './operators/splitText';
export { splitWhen, type SplitWhenOptions } from './operators/splitWhen';
export { splitWindows, type SplitWindowsOptions } from './operators/splitWindows';
export { switchOnFirst, type SwitchOnFirstOptions } from './operators/switchOnFirst';
export { zipLongest, zipLongestAll, zipLongestWith, type ZipLongestOptions } from './operators/zipLongest';
