import { reportStopped } from '../report';
import { isAbort, IteratorReader } from './iteratorReader';
import { destroy, earlierFailure, isPlain, type NodeStream } from './nodeStream';
import { NOTHING, type ReadObserver } from './reader';

const errorListeners = (stream: NodeStream<unknown>): number => stream.listenerCount?.('error') ?? 0;

/** Reads a Node stream through its own iterator, and also hears its errors and ends a pending read. */
export class NodeStreamReader<T> extends IteratorReader<T> {
  private readonly isPlain: boolean;
  /** The stream's error listeners, less any of its iterator's. */
  private readonly otherListeners: number;
  /** The stream has failed, and its iterator will never say so. */
  private unheard: boolean;
  private released = false;

  constructor(
    private readonly stream: NodeStream<T>,
    observer: ReadObserver<T>,
  ) {
    const listeners = errorListeners(stream);
    super(stream[Symbol.asyncIterator](), observer);
    stream.on('error', (error) => this.onStreamError(error));
    this.otherListeners = listeners + 1;
    this.isPlain = isPlain(stream);
    this.failure = earlierFailure(stream);
    this.unheard = !!this.failure;
  }

  override poll(): T | typeof NOTHING {
    const { stream } = this;
    if (!this.isPlain || this.state !== 'idle' || stream.destroyed) return NOTHING;
    // Reading an empty buffer schedules an event, which costs more than filling it first. Bytes would run together.
    if (stream.readableLength === 0 && stream.readableObjectMode) stream.read(0);
    const value = stream.read();
    return value === null ? NOTHING : value;
  }

  override request(): void {
    if (!this.unheard) return super.request();
    this.state = 'reading';
    Promise.resolve().then(() => this.abandon());
  }

  protected override async stop(): Promise<void> {
    // Between values, a custom iterator decides what becomes of its stream, if it has a way to.
    const leftToIterator = !this.isPlain && this.state === 'idle' && this.iterator.return;
    this.released = true;
    const returned = super.stop();
    if (!leftToIterator) destroy(this.stream);
    await returned;
  }

  private onStreamError(error: unknown): void {
    if (this.released) {
      if (!isAbort(error) && !this.failure) reportStopped(error);
      return;
    }
    this.unheard ||= errorListeners(this.stream) <= this.otherListeners;
    this.noteFailure(error);
    if (this.unheard) this.abandon();
  }

  /** Answers a pending request with the stream's error. */
  private abandon(): void {
    if (this.state !== 'reading') return;
    this.release();
    this.observer.error(this.failure!.error);
  }
}
